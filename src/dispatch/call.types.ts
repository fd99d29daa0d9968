import type { AnyMethod } from '../declare/method.types.js';

/** The context of a method that has not said what it needs. */
export type Context = Readonly<Record<string, unknown>>;

/** What a caller may pass after the parameters. */
export interface CallOptions<TContext = object> {
  /** Reaches the callback as `call.context`. */
  readonly context?: TContext | undefined;
  /** Reaches the callback as `call.signal`. If it is already aborted, the method does not run. */
  readonly signal?: AbortSignal | undefined;
}

/** An empty object type would accept any key. */
type Exact<TParams> = TParams extends unknown
  ? keyof TParams extends never
    ? Record<string, never>
    : TParams
  : never;

export type ParamsArgument<TParams> = unknown extends TParams
  ? [params?: object]
  : Record<never, never> extends TParams
    ? [params?: Exact<TParams>]
    : [params: TParams];

/** A callback's second argument: the call in progress. Its functions may be destructured. */
export interface Call<TContext = unknown> {
  /** The full name, such as `math.add`. */
  readonly method: string;
  readonly context: unknown extends TContext ? Context : TContext;
  /** Aborts when the caller gives up. */
  readonly signal: AbortSignal;
  /** Calls another method of the API with the same context and signal. */
  readonly call: {
    <TMethod extends AnyMethod>(
      method: TMethod,
      ...params: ParamsArgument<TMethod['~types']['params']>
    ): TMethod['~types']['result'];
    (name: string, params?: object): unknown;
  };
}
