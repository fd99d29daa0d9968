/** What the factories take and give. They give only the types that every framework's hooks infer from. */

import type { IsLeftOut } from '../../core/values/strictness.types.js';
import type { ClientCallOptions } from '../client/client.types.js';
import type {
  InfiniteSettings,
  Key,
  MutationSettings,
  QuerySettings,
  TaggedKey,
} from './tanstack.types.js';

export interface CallSettings {
  /** Options of the client's call, such as `{ batch: false }`. */
  readonly call?: Omit<ClientCallOptions, 'signal'>;
}

export interface Pages<TData, TPageParam> {
  pages: TData[];
  pageParams: TPageParam[];
}

/** Where hooks find the error's type: `useQueries` looks only at `throwOnError`, which suspense hooks lack. */
export interface ErrorSettings<TError> {
  retry?: boolean | number | ((failureCount: number, error: TError) => boolean);
  throwOnError?: boolean | ((error: TError) => boolean);
}

export type QueryInput<TData, TError, TSelected, TInitial> = Omit<
  QuerySettings<TData, TError, TSelected>,
  'queryKey' | 'queryFn' | 'initialData'
> &
  CallSettings &
  ({ initialData: TInitial } | { initialData?: undefined });

export type InitialData<TData> = TData | (() => TData | undefined) | undefined;

export type QueryOutput<
  TData,
  TError,
  TSelected,
  TInitial,
  TSkip = never,
> = ErrorSettings<TError> & {
  queryKey: TaggedKey<TData, TError>;
  queryFn: ((context: { signal: AbortSignal }) => Promise<TData>) | TSkip;
  select?: (data: TData) => TSelected;
} & (IsLeftOut<TInitial> extends true ? unknown : { initialData: TInitial });

export type LiveInput<TData, TError, TSelected> = Omit<
  QuerySettings<TData, TError, TSelected>,
  'queryKey' | 'queryFn' | 'initialData'
> &
  CallSettings;

export interface Reducer<TData, TItem> {
  /** The data when the stream starts. */
  initial: TData;
  /** Returns the data with one more item. It must not change what it is given. */
  reduce: (data: TData, item: TItem) => TData;
}

export interface LiveOutput<TData, TError, TSelected, TSkip = never> extends ErrorSettings<TError> {
  queryKey: TaggedKey<TData, TError>;
  queryFn: ((context: { signal: AbortSignal }) => Promise<TData>) | TSkip;
  select?: (data: TData) => TSelected;
}

export type InfiniteInput<TData, TError, TSelected, TPageParam, TParams, TSkip = never> = Omit<
  InfiniteSettings<TData, TError, TSelected, TPageParam>,
  'queryKey' | 'queryFn'
> &
  CallSettings & {
    /** The parameters of one page. Those of the first are in the key. */
    params: ((pageParam: TPageParam) => TParams) | TSkip;
  };

export interface InfiniteOutput<TData, TError, TSelected, TPageParam, TSkip = never>
  extends ErrorSettings<TError> {
  queryKey: TaggedKey<Pages<TData, TPageParam>, TError>;
  queryFn: ((context: { signal: AbortSignal; pageParam?: unknown }) => Promise<TData>) | TSkip;
  initialPageParam: TPageParam;
  getNextPageParam: (
    lastPage: TData,
    allPages: TData[],
    lastPageParam: TPageParam,
    allPageParams: TPageParam[],
  ) => TPageParam | undefined | null;
  select?: (data: Pages<TData, TPageParam>) => TSelected;
}

export type MutationInput<TData, TError, TParams, TContext> = Omit<
  MutationSettings<TData, TError, TParams, TContext>,
  'mutationKey' | 'mutationFn'
> &
  CallSettings;

export interface MutationOutput<TData, TError, TParams, TContext> extends ErrorSettings<TError> {
  mutationKey: Key;
  mutationFn: (params: TParams) => Promise<TData>;
  onMutate?: (params: TParams) => TContext | Promise<TContext>;
}
