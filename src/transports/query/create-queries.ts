import { isAsyncIterable } from '../../core/values/type-guards.js';
import { USUAL_SEPARATORS } from '../../endpoint/wire-format.js';
import type { Client, ClientCallOptions } from '../client/client.types.js';
import type { UntypedCall } from '../client/to-client.js';
import { keyParams } from './key-params.js';
import type { Queries, QueriesOptions } from './queries.types.js';

interface UntypedClient {
  readonly call: UntypedCall;
  readonly '~separator'?: string | RegExp;
}

interface Options {
  readonly call?: ClientCallOptions;
}

interface PageOptions extends Options {
  readonly params: symbol | ((pageParam: unknown) => unknown);
  readonly initialPageParam: unknown;
}

interface LiveOptions extends Options {
  readonly reduce?: (data: unknown, item: unknown) => unknown;
  readonly initial?: unknown;
}

interface LiveContext extends QueryContext {
  readonly queryKey: unknown;
  readonly client: { setQueryData(queryKey: unknown, data: unknown): unknown };
}

interface QueryContext {
  readonly signal: AbortSignal;
  readonly pageParam?: unknown;
}

/** A cache cannot hold `undefined`, nor a stream, which can be read only once. */
async function toData(result: unknown): Promise<unknown> {
  if (!isAsyncIterable(result)) return result ?? null;
  const items: unknown[] = [];
  for await (const item of result) items.push(item);
  return items;
}

/**
 * A retry would start a new stream, and so hide the gap that the error tells of. Data that counted
 * as fresh would keep a new observer from starting one.
 */
const LIVE_DEFAULTS = { retry: false, staleTime: 0, refetchOnMount: true };

const latest = (_: unknown, item: unknown): unknown => item;

/**
 * Option factories for TanStack Query 5, in any of its frameworks.
 *
 * @example
 * const queries = createQueries(createClient<typeof api>('/api'));
 * const { data, error } = useQuery(queries.queryOptions('math.add', { one: 1, two: 4 }));
 */
export function createQueries<TMethods, TNative extends boolean>(
  client: Client<TMethods, TNative>,
  options?: QueriesOptions,
): Queries<TMethods, TNative>;
export function createQueries(
  given: object,
  { prefix = 'mcbain', separator }: QueriesOptions = {},
): unknown {
  const client = given as UntypedClient; // the signature above has checked it
  const between = separator ?? client['~separator'] ?? USUAL_SEPARATORS;

  // A list matches any that starts with it, and an empty hash matches any hash.
  const key = (name?: string, params?: unknown): unknown[] => [
    prefix,
    name ? name.split(between) : [],
    keyParams(params),
  ];

  /** The only symbol that the types allow is `skipToken`. Its key must not be that of a call without parameters. */
  const skipped = (name: string, skipToken: symbol, ...kind: string[]): object => ({
    queryKey: [...key(name), ...kind, 'skipped'],
    queryFn: skipToken,
  });

  function queryOptions(name: string, params?: unknown, { call, ...rest }: Options = {}): object {
    if (typeof params === 'symbol') return { ...rest, ...skipped(name, params) };
    return {
      ...rest,
      queryKey: key(name, params),
      queryFn: ({ signal }: QueryContext) =>
        client.call(name, params, { ...call, signal }).then(toData),
    };
  }

  function infiniteOptions(name: string, { params, call, ...rest }: PageOptions): object {
    if (typeof params === 'symbol') return { ...rest, ...skipped(name, params, 'infinite') };
    return {
      ...rest,
      queryKey: [...key(name, params(rest.initialPageParam)), 'infinite'],
      queryFn: ({ signal, pageParam }: QueryContext) =>
        client.call(name, params(pageParam), { ...call, signal }).then(toData),
    };
  }

  function liveOptions(name: string, params?: unknown, options: LiveOptions = {}): object {
    const { call, reduce = latest, initial, ...rest } = options;
    if (typeof params === 'symbol') return { ...rest, ...skipped(name, params, 'live') };
    async function queryFn({ signal, queryKey, client: cache }: LiveContext): Promise<unknown> {
      const items = await client.call(name, params, { reconnect: true, ...call, signal });
      if (!isAsyncIterable(items))
        throw new TypeError(`${name} gives no stream. Use queryOptions.`);
      let data = initial;
      // Without `initial` this does nothing, and the query is pending until its first item.
      cache.setQueryData(queryKey, data);
      for await (const item of items) {
        data = reduce(data, item) ?? null;
        cache.setQueryData(queryKey, data);
      }
      return data ?? null;
    }
    return { ...LIVE_DEFAULTS, ...rest, queryKey: [...key(name, params), 'live'], queryFn };
  }

  function mutationOptions(name: string, { call, ...rest }: Options = {}): object {
    return {
      ...rest,
      mutationKey: key(name),
      mutationFn: (params: unknown) => client.call(name, params, call),
    };
  }

  return { key, queryOptions, infiniteOptions, liveOptions, mutationOptions };
}
