import type { ParamsArgument } from '../../core/declare/call.types.js';
import type { AnyMethod } from '../../core/declare/method.types.js';
import type { ClientError, ClientResult } from '../client/client.types.js';
import type {
  InfiniteInput,
  InfiniteOutput,
  InitialData,
  LiveInput,
  LiveOutput,
  MutationInput,
  MutationOutput,
  Pages,
  QueryInput,
  QueryOutput,
  Reducer,
} from './options.types.js';
import type { Key, SkipToken, TaggedKey } from './tanstack.types.js';

export interface QueriesOptions {
  /** The first part of each key, which keeps two APIs in one cache apart. By default, `mcbain`. */
  readonly prefix?: string;
  /** The API's separator, if it is an unusual one and the client was not given it. */
  readonly separator?: string;
}

type Arguments<TMethod> = [TMethod] extends [Pick<AnyMethod, '~types'>]
  ? ParamsArgument<TMethod['~types']['params']>
  : never;

type Params<TMethod> = Arguments<TMethod>[0];

/** `void` lets `mutate()` go without an argument. */
// biome-ignore lint/suspicious/noConfusingVoidType: as TanStack Query has it
type Variables<TMethod> = [] extends Arguments<TMethod> ? Params<TMethod> | void : Params<TMethod>;

type Cached<TResult> = unknown extends TResult
  ? TResult
  : TResult extends undefined
    ? null
    : TResult extends AsyncIterable<infer TItem>
      ? TItem[]
      : TResult;

/** What a query of a method holds: `null` for `undefined`, and all the items of a stream. */
export type QueryData<TMethod, TNative> = Cached<ClientResult<TMethod, TNative>>;

/** An item of a method's stream. */
export type Item<TMethod, TNative> = ItemOf<ClientResult<TMethod, TNative>>;

type ItemOf<TResult> = unknown extends TResult
  ? TResult
  : TResult extends AsyncIterable<infer TItem>
    ? TItem
    : never;

/** What a live query holds without `reduce`. A stream that ends without an item leaves `null`. */
export type Latest<TMethod, TNative> = Exclude<Item<TMethod, TNative>, undefined> | null;

/** The names of the methods that may give a stream. */
export type StreamName<TMethods> = {
  [TName in keyof TMethods & string]: [Item<TMethods[TName], false>] extends [never]
    ? never
    : TName;
}[keyof TMethods & string];

type Before<
  TName,
  TSeparator extends string,
> = TName extends `${infer THead}${TSeparator}${infer TRest}`
  ? THead | `${THead}${TSeparator}${Before<TRest, TSeparator>}`
  : never;

/** The topics around a method. With an unusual separator, the types cannot tell where they end. */
type TopicOf<TName> = TName extends `${string}::${string}`
  ? Before<TName, '::'>
  : TName extends `${string}${'.' | '/' | ':'}${string}`
    ? Before<TName, '.'> | Before<TName, '/'> | Before<TName, ':'>
    : string;

/** What `createQueries` gives. The last argument of each factory takes TanStack Query's own options. */
export interface Queries<TMethods, TNative extends boolean = false> {
  /** Options for `useQuery`, `useSuspenseQuery`, `fetchQuery` and their like. */
  queryOptions<
    TName extends keyof TMethods & string,
    TSelected = QueryData<TMethods[TName], TNative>,
    TInitial extends InitialData<QueryData<TMethods[TName], TNative>> = undefined,
  >(
    name: TName,
    ...rest: [
      ...Arguments<TMethods[TName]>,
      options?: QueryInput<
        QueryData<TMethods[TName], TNative>,
        ClientError<TMethods[TName], TNative>,
        TSelected,
        TInitial
      >,
    ]
  ): NoInfer<
    QueryOutput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      TInitial
    >
  >;
  /** With `skipToken` in place of the parameters, the query does not run. */
  queryOptions<
    TName extends keyof TMethods & string,
    TSelected = QueryData<TMethods[TName], TNative>,
  >(
    name: TName,
    params: Params<TMethods[TName]> | SkipToken,
    options?: QueryInput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      InitialData<QueryData<TMethods[TName], TNative>>
    >,
  ): NoInfer<
    QueryOutput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      undefined,
      SkipToken
    >
  >;

  /** Options for `useInfiniteQuery` and its like. `params` may be `skipToken`. */
  infiniteOptions<
    TName extends keyof TMethods & string,
    TPageParam,
    TSelected = Pages<QueryData<TMethods[TName], TNative>, TPageParam>,
  >(
    name: TName,
    options: InfiniteInput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      TPageParam,
      Params<TMethods[TName]>
    >,
  ): NoInfer<
    InfiniteOutput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      TPageParam
    >
  >;
  infiniteOptions<
    TName extends keyof TMethods & string,
    TPageParam,
    TSelected = Pages<QueryData<TMethods[TName], TNative>, TPageParam>,
  >(
    name: TName,
    options: InfiniteInput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      TPageParam,
      Params<TMethods[TName]>,
      SkipToken
    >,
  ): NoInfer<
    InfiniteOutput<
      QueryData<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      TPageParam,
      SkipToken
    >
  >;

  /** Options for `useQuery` that follow a stream, and reconnect. With `reduce`, the data is made of all items so far. */
  liveOptions<TName extends StreamName<TMethods>, TData, TSelected = TData>(
    name: TName,
    params: Params<TMethods[TName]>,
    options: LiveInput<TData, ClientError<TMethods[TName], TNative>, TSelected> &
      Reducer<TData, Item<TMethods[TName], TNative>>,
  ): NoInfer<LiveOutput<TData, ClientError<TMethods[TName], TNative>, TSelected>>;
  /** Without `reduce`, the data is the latest item. */
  liveOptions<TName extends StreamName<TMethods>, TSelected = Latest<TMethods[TName], TNative>>(
    name: TName,
    ...rest: [
      ...Arguments<TMethods[TName]>,
      options?: LiveInput<
        Latest<TMethods[TName], TNative>,
        ClientError<TMethods[TName], TNative>,
        TSelected
      >,
    ]
  ): NoInfer<
    LiveOutput<Latest<TMethods[TName], TNative>, ClientError<TMethods[TName], TNative>, TSelected>
  >;
  /** With `skipToken` in place of the parameters, the query does not run. */
  liveOptions<TName extends StreamName<TMethods>, TData, TSelected = TData>(
    name: TName,
    params: Params<TMethods[TName]> | SkipToken,
    options: LiveInput<TData, ClientError<TMethods[TName], TNative>, TSelected> &
      Reducer<TData, Item<TMethods[TName], TNative>>,
  ): NoInfer<LiveOutput<TData, ClientError<TMethods[TName], TNative>, TSelected, SkipToken>>;
  liveOptions<TName extends StreamName<TMethods>, TSelected = Latest<TMethods[TName], TNative>>(
    name: TName,
    params: Params<TMethods[TName]> | SkipToken,
    options?: LiveInput<
      Latest<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected
    >,
  ): NoInfer<
    LiveOutput<
      Latest<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      TSelected,
      SkipToken
    >
  >;

  /** Options for `useMutation`, whose `mutate` takes the method's parameters. */
  mutationOptions<TName extends keyof TMethods & string, TContext = unknown>(
    name: TName,
    options?: MutationInput<
      ClientResult<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      Variables<TMethods[TName]>,
      TContext
    >,
  ): NoInfer<
    MutationOutput<
      ClientResult<TMethods[TName], TNative>,
      ClientError<TMethods[TName], TNative>,
      Variables<TMethods[TName]>,
      TContext
    >
  >;

  /** The key of one query, typed for `getQueryData` and `setQueryData`. */
  key<TName extends keyof TMethods & string>(
    name: TName,
    ...params: Arguments<TMethods[TName]>
  ): TaggedKey<QueryData<TMethods[TName], TNative>, ClientError<TMethods[TName], TNative>>;
  /** Matches the queries of a method that have these parameters, among others. */
  key<TName extends keyof TMethods & string>(
    name: TName,
    params?: Partial<Params<TMethods[TName]>>,
  ): Key;
  /** Matches all that is in a topic, or in the whole API. */
  key(topic?: TopicOf<keyof TMethods>): Key;
}
