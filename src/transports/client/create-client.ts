import type { Method } from '../../core/declare/method.types.js';
import { McBainError } from '../../core/errors/errors.js';
import { pathOf } from '../../endpoint/wire-format.js';
import type { Client, ClientCallOptions, ClientOptions } from './client.types.js';
import { request } from './request.js';

type Typed = { readonly '~types': { methods: unknown } };
type Untyped = { readonly '~types': { methods: Record<string, Method> } };

/**
 * A typed client for an API that `serve` or `createHandler` offers.
 *
 * @example
 * const client = createClient<typeof api>('http://127.0.0.1:3000');
 * await client.call('math.add', { one: 1, two: 4 }); // 5
 */
export function createClient<TApi extends Typed = Untyped>(
  url: string | URL,
  options: ClientOptions = {},
): Client<TApi['~types']['methods']> {
  const { headers, timeout, separator = /::|[./:]/ } = options;
  const base = String(url).replace(/\/?$/, '/');

  const call = async (
    name: string,
    params: unknown = {},
    own?: ClientCallOptions,
  ): Promise<unknown> => {
    const sent: Record<string, string> = {};
    // Not every runtime's `Headers` is iterable.
    new Headers(typeof headers === 'function' ? await headers() : headers).forEach((value, key) => {
      sent[key] = value;
    });
    return request(base + pathOf(name, separator), {
      signal: own?.signal,
      dryRun: own?.dryRun,
      fetch: options.fetch ?? ((target, init) => fetch(target, init)),
      headers: sent,
      params,
      timeout,
    });
  };

  const safeCall = (...given: Parameters<typeof call>): Promise<unknown> =>
    call(...given).then(
      (value) => ({ ok: true, value }),
      (error) => (error instanceof McBainError ? { ok: false, error } : Promise.reject(error)),
    );

  // The two functions take any name; the interface narrows that for the compiler.
  return { call, safeCall } as never;
}
