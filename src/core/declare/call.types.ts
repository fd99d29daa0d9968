import type { IsUnknown } from '../values/strictness.types.js';
import type { AnyMethod } from './method.types.js';

/** The context of a method that has not said what it needs. */
export type Context = Readonly<Record<string, unknown>>;

export type LogLevel = 'error' | 'warn' | 'info' | 'debug' | 'trace';

/** `console` is one. */
export type Logger = { readonly [_ in LogLevel]: (message: string) => void };

/** `call.log`. The caller's logger gets all the arguments, so write them as that logger takes them. */
export interface CallLog {
  error(...parts: unknown[]): void;
  warn(...parts: unknown[]): void;
  info(...parts: unknown[]): void;
  debug(...parts: unknown[]): void;
  trace(...parts: unknown[]): void;
}

/** A progress report from a running method. */
export interface Progress {
  readonly done: number;
  readonly total?: number | undefined;
  readonly message?: string | undefined;
}

/** Headers as a Fetch `Headers`, a list of pairs, or an object such as Node's `request.headers`. */
export type HeadersInput =
  Iterable<readonly string[]> | Readonly<Record<string, string | readonly string[] | undefined>>;

/** What a method says about its reply, beside the result. */
export interface CallResponse {
  /** The HTTP status of a call that succeeds. By default 200, or 204 without a result. */
  status: number | undefined;
  /** Sent with errors too. Use `append` for each `Set-Cookie`. */
  readonly headers: Headers;
}

/** What a caller may pass after the parameters. */
export interface CallOptions<TContext = object> {
  /** Reaches the callback as `call.context`. */
  readonly context?: TContext | undefined;
  /** Reaches the callback as `call.signal`. If it is already aborted, the method does not run. */
  readonly signal?: AbortSignal | undefined;
  /** Reaches the callback as `call.headers`. */
  readonly headers?: HeadersInput | undefined;
  /** Reaches the callback as `call.response`, so that a test can read what the method set. */
  readonly response?: (Partial<CallResponse> & Pick<CallResponse, 'headers'>) | undefined;
  /** Asks the method to change nothing. One without `.dryRun()` or `.readonly()` rejects the call. */
  readonly dryRun?: boolean | undefined;
  /** Receives what the method writes to `call.log`. */
  readonly log?: Partial<Logger> | undefined;
  /** Receives what the method passes to `call.progress`. */
  readonly progress?: ((progress: Progress) => void) | undefined;
  /** Receives what the method passes to `call.setExitCode`. */
  readonly setExitCode?: ((code: number) => void) | undefined;
}

/** An empty object type would accept any key. */
type Exact<TParams> = TParams extends unknown
  ? keyof TParams extends never
    ? Record<string, never>
    : TParams
  : never;

export type ParamsArgument<TParams> =
  IsUnknown<TParams> extends true
    ? [params?: object]
    : Record<never, never> extends TParams
      ? [params?: Exact<TParams>]
      : [params: TParams];

/** What `call.fail` takes after the data. */
export interface FailOptions {
  /** In place of the error's description. A remote caller gets it, with secrets redacted. */
  readonly message?: string | undefined;
  /** What went wrong underneath. A remote caller never gets it. */
  readonly cause?: unknown;
}

type DataArgument<TData> = undefined extends TData
  ? [data?: TData, options?: FailOptions]
  : [data: TData, options?: FailOptions];

/**
 * A callback's second argument: the call in progress. Its functions may be destructured.
 * `TErrors` maps each declared code to its data.
 */
export interface Call<TContext = unknown, TErrors = unknown> {
  /** The full name, such as `math.add`. */
  readonly method: string;
  /** The caller's `X-Request-Id` if that is well formed, or else a new one. Sibling calls share it. */
  readonly id: string;
  /** The id that a caller who resumes a stream had last, from `Last-Event-ID`. A sibling call has none. */
  readonly lastEventId: string | undefined;
  /** Whether the method is `.readonly()`. */
  readonly readonly: boolean;
  /** How the call came, as observers are told: `code`, `http`, `json-rpc`, `mcp`, `socket`, `nats`, `cli`, `test`, or `sibling` for `call.call`. */
  readonly transport: string;
  readonly context: IsUnknown<TContext> extends true ? Context : TContext;
  /** Aborts when the caller cancels or disconnects, or has had a failure while the method still runs. */
  readonly signal: AbortSignal;
  /** The caller's headers, for reading. They are empty if there are none. */
  readonly headers: Headers;
  /** The status and the headers of the reply. They are ignored where a transport has none. */
  readonly response: CallResponse;
  /** Whether the method must change nothing. */
  readonly dryRun: boolean;
  /** What the method declared with `.meta()`. */
  readonly meta: Context;
  /** Does nothing unless the caller supplies a logger. */
  readonly log: CallLog;
  /** Does nothing unless the caller supplies a `progress` callback. */
  readonly progress: (progress: Progress) => void;
  /** Sets the exit code of a command line, from 0 to 255, whether the method then succeeds or fails. */
  readonly setExitCode: (code: number) => void;
  /** Throws an error declared with `.throws()`. Write `return call.fail(…)` to end a branch. */
  readonly fail: <TCode extends keyof TErrors>(
    code: TCode,
    ...data: DataArgument<TErrors[TCode]>
  ) => never;
  /**
   * In an `.undoable()` method, names the call that reverses the next change. Await it first.
   * That call must be safe to run when the change never happened.
   *
   * @example
   * await call.onUndo('files.move', { from: to, to: from });
   */
  readonly onUndo: {
    <TMethod extends AnyMethod>(
      method: TMethod,
      ...params: ParamsArgument<TMethod['~types']['params']>
    ): Promise<void>;
    (name: string, params?: object): Promise<void>;
  };
  /** Calls another method of the API with the same context and options. */
  readonly call: {
    <TMethod extends AnyMethod>(
      method: TMethod,
      ...params: ParamsArgument<TMethod['~types']['params']>
    ): TMethod['~types']['result'];
    (name: string, params?: object): unknown;
  };
}
