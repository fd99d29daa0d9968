/**
 * The types that only TanStack Query can give, since its tags and `skipToken` are unique symbols.
 * Nothing is imported at run time. Where the package is not found, each of these is `any`, and the
 * directives are in JSDoc so that the declaration file keeps them.
 */
// biome-ignore-all lint/suspicious/noTsIgnore: whether there is an error depends on the user's project

/** @ts-ignore */
export type SkipToken = import('@tanstack/query-core').SkipToken;

/** @ts-ignore */
type Tag<TData, TError> = import('@tanstack/query-core').DataTag<unknown, TData, TError>;

// biome-ignore format: a directive covers one line
/** @ts-ignore */
export type QuerySettings<TData, TError, TSelected> = import('@tanstack/query-core').QueryObserverOptions<TData, TError, TSelected>;

// biome-ignore format: a directive covers one line
/** @ts-ignore */
export type InfiniteSettings<TData, TError, TSelected, TPageParam> = import('@tanstack/query-core').InfiniteQueryObserverOptions<TData, TError, TSelected, readonly unknown[], TPageParam>;

// biome-ignore format: a directive covers one line
/** @ts-ignore */
export type MutationSettings<TData, TError, TParams, TContext> = import('@tanstack/query-core').MutationObserverOptions<TData, TError, TParams, TContext>;

export type Key = readonly unknown[];

/** A key from which `getQueryData` and its like know the data and the error. */
export type TaggedKey<TData, TError> = Key & Tag<TData, TError>;
