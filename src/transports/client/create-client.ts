import { pathOf, USUAL_SEPARATORS } from '../../endpoint/wire-format.js';
import { ALONE, createBatcher } from './batch.js';
import { bodyOf } from './body.js';
import type {
  Client,
  ClientOptions,
  NativeClientOptions,
  Offered,
  TreeOf,
  Typed,
  Untyped,
} from './client.types.js';
import { sendableHeaders } from './headers.js';
import { type RequestOptions, request } from './request.js';
import { batchSender } from './send-batch.js';
import { toClient } from './to-client.js';

/**
 * A typed client through which dates, bigints, sets, maps and bytes arrive as they left.
 *
 * @example
 * const client = createClient<typeof api>('/api', { native: true, batch: true });
 */
export function createClient<TApi extends Typed = Untyped>(
  url: string | URL,
  options: NativeClientOptions,
): Client<Offered<TApi['~types']['methods']>, true, TreeOf<TApi>>;
/**
 * A typed client for an API that `serve` or `createHandler` offers.
 *
 * @example
 * const client = createClient<typeof api>('http://127.0.0.1:3000');
 * await client.call('math.add', { one: 1, two: 4 }); // 5
 */
export function createClient<TApi extends Typed = Untyped>(
  url: string | URL,
  options?: ClientOptions,
): Client<Offered<TApi['~types']['methods']>, false, TreeOf<TApi>>;
export function createClient(
  url: string | URL,
  options: ClientOptions | NativeClientOptions = {},
): unknown {
  const { headers, timeout, native, separator = USUAL_SEPARATORS } = options;
  const base = String(url).replace(/\/?$/, '/');

  async function optionsOf(): Promise<RequestOptions> {
    const given = new Headers(typeof headers === 'function' ? await headers() : headers);
    return {
      fetch: options.fetch ?? ((target, init) => fetch(target, init)),
      headers: sendableHeaders(given),
      native,
    };
  }

  const batched = options.batch && createBatcher(batchSender(base, optionsOf), timeout);
  /** The methods that the server has said need a request of their own. */
  const alone = new Set<string>();

  const client = toClient(async (name, params = {}, { signal, dryRun, batch = true } = {}) => {
    const body = bodyOf(params);
    if (
      batched &&
      batch &&
      !dryRun &&
      typeof body === 'string' &&
      body[0] === '{' &&
      !alone.has(name)
    ) {
      const result = await batched(name, body, signal);
      if (result !== ALONE) return result;
      alone.add(name);
    }
    const path = pathOf(name, separator);
    return request(base + path, { ...(await optionsOf()), body, signal, dryRun, timeout });
  });
  return { ...client, '~separator': separator }; // for the keys of mcbain/query
}
