import { pathOf, USUAL_SEPARATORS } from '../../endpoint/wire-format.js';
import { ALONE, createBatcher } from './batch.js';
import { bodyOf } from './body.js';
import type {
  ClientOf,
  ClientOptions,
  HeadersOption,
  NativeClientOptions,
  Offered,
  TreeOf,
  Typed,
  Untyped,
} from './client.types.js';
import { explainGetError, getSuffixOf } from './get.js';
import { mergeHeaders, sendableHeaders } from './headers.js';
import { type RequestOptions, request } from './request.js';
import { type Attempts, withRetries } from './retry.js';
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
): ClientOf<Offered<TApi['~types']['methods']>, true, TreeOf<TApi>>;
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
): ClientOf<Offered<TApi['~types']['methods']>, false, TreeOf<TApi>>;
export function createClient(
  url: string | URL,
  options: ClientOptions | NativeClientOptions = {},
): unknown {
  const { headers, timeout, native, separator = USUAL_SEPARATORS } = options;
  const base = String(url).replace(/\/?$/, '/');

  async function optionsOf(attempts: Attempts = {}, own?: HeadersOption): Promise<RequestOptions> {
    return {
      fetch: options.fetch ?? ((target, init) => fetch(target, init)),
      headers: sendableHeaders(await mergeHeaders(headers, own, attempts)),
      native,
      timeout: attempts.timeout,
    };
  }

  const batched = options.batch && createBatcher(batchSender(base, optionsOf));
  /** The methods that the server has said need a request of their own. */
  const alone = new Set<string>();

  const client = toClient(async (name, params = {}, call = {}, cursor) => {
    const { signal, dryRun, batch = true, retry = options.retry, onResponse } = call;
    const body = bodyOf(params);
    const isGet = call.get && !dryRun; // a cache would take a dry run for the call itself
    const suffix = isGet ? getSuffixOf(body, native) : '';
    // The calls of a batch share one request and one response, with their headers.
    const fitsBatch = batch && !(dryRun || isGet || call.headers || onResponse || cursor);

    async function send(attempts: Attempts): Promise<unknown> {
      if (batched && fitsBatch && typeof body === 'string' && body[0] === '{' && !alone.has(name)) {
        const result = await batched(name, body, signal, attempts);
        if (result !== ALONE) return result;
        alone.add(name);
      }
      return request(base + pathOf(name, separator) + suffix, {
        ...(await optionsOf(attempts, call.headers)),
        body: isGet ? undefined : body,
        signal,
        dryRun,
        cursor,
        onAnswer(answer) {
          attempts.answer = answer;
          return onResponse?.(answer as Response); // as this client's `fetch` gives
        },
      });
    }
    const result = withRetries(send, { retry, timeout, signal, isGet });
    return isGet ? result.catch(explainGetError) : result;
  });
  return { ...client, '~separator': separator }; // for the keys of mcbain/query
}
