import type { ApiDefinition } from '../call/mounted.types.js';
import type { CallOptions } from '../declare/call.types.js';
import type { AnyMethod, Typed } from '../declare/method.types.js';
import type { BadRequest, NotFound } from '../errors/errors.js';
import type { BadResult } from '../errors/faults.js';
import type { Flat } from '../specs/spec.types.js';
import type { ExtractPresent } from '../values/strictness.types.js';
import type { CallArguments, CallResult, Contexts } from './arguments.types.js';
import type { NameArgument } from './name-argument.types.js';
import type { GivenKeys, NeedsOnceOpen, Remaining } from './needs.types.js';

/** What `safeCall` returns. */
export type SafeResult<TValue, TError> =
  | { readonly ok: true; readonly value: TValue; readonly error?: undefined }
  | { readonly ok: false; readonly error: TError; readonly value?: undefined };

/** The errors that a call of this method can end in. */
export type CallError<TMethod> = TMethod extends AnyMethod
  ? BadRequest<TMethod['~types']['params']> | NotFound | BadResult | TMethod['~types']['error']
  : never;

export type CodeOf<TError> = TError extends { code: infer TCode } ? TCode : never;

/** What `isError` narrows to: those of a method's errors that may have the code. */
export type Caught<TError, TName, TCode> = TError extends { code: infer TOwn }
  ? [TOwn & TCode] extends [never]
    ? never
    : TError & { readonly method: TName }
  : never;

export type Safe<TResult, TError> = 0 extends 1 & TResult
  ? SafeResult<TResult, TError>
  : [ExtractPresent<TResult, Promise<unknown>>] extends [never]
    ? SafeResult<TResult, TError>
    :
        | Promise<SafeResult<Awaited<TResult>, TError>>
        | ([TResult] extends [Promise<unknown>] ? never : SafeResult<Awaited<TResult>, TError>);

export interface OpenOptions {
  /** What `setup` is given. By default, the process's environment. */
  readonly env?: object | undefined;
  /** The milliseconds that `close` waits for calls in flight, before it aborts them. By default there is no limit. */
  readonly closeTimeout?: number | undefined;
}

/** The calls of an API. `TContexts` has the context that the caller of each method gives. */
export interface Calls<TMethods, TContexts extends Record<keyof TMethods, unknown>> {
  readonly name: string;

  /**
   * Calls a method, and returns its result or throws. The result is a promise only when the method
   * is asynchronous.
   *
   * @example
   * api.call('math.add', { one: 1, two: 4 }); // 5
   */
  call<TName extends keyof TMethods & string, TGiven extends string = TName>(
    name: NameArgument<TName, TGiven>,
    ...rest: CallArguments<TMethods[TName], TContexts[TName], TMethods>
  ): CallResult<TMethods[TName]>;

  /** Like `call`, but returns mcbain's errors as values. Any other exception is still thrown. */
  safeCall<TName extends keyof TMethods & string, TGiven extends string = TName>(
    name: NameArgument<TName, TGiven>,
    ...rest: CallArguments<TMethods[TName], TContexts[TName], TMethods>
  ): Safe<CallResult<TMethods[TName]>, CallError<TMethods[TName]>>;

  /**
   * Whether mcbain made an error for a call of this method, with this code if one is given. It narrows
   * to that error. It is false for the error of a sibling call, and for one made with `new`.
   *
   * @example
   * if (api.isError(error, 'stock.take', 'OutOfStock')) console.log(error.data);
   */
  isError<
    TName extends keyof TMethods & string,
    TCode extends CodeOf<CallError<TMethods[TName]>> = CodeOf<CallError<TMethods[TName]>>,
  >(
    error: unknown,
    name: TName,
    code?: TCode,
  ): error is Caught<CallError<TMethods[TName]>, TName, TCode>;

  /** Like `call`, for a name that is known only at run time. The result may be a promise. */
  dispatch(name: string, params?: unknown, options?: CallOptions): unknown;
}

/** An API whose `setup` has run. Each call has the context that it made, under the caller's own. */
export interface OpenedApi<TMethods = unknown, TSetup = unknown, TTree = unknown>
  extends Calls<TMethods, Contexts<TMethods, { setup: TSetup }>> {
  /** What `setup` made. */
  readonly context: TSetup;

  /** Waits for the calls in flight, then runs what `onClose` registered. Later calls fail with 503. */
  close(): Promise<void>;

  /** For mcbain's own use. With it, a server takes an opened API. */
  readonly '~api': ApiDefinition;
  /** Exists only as a type. */
  readonly '~types': { methods: TMethods; setup: TSetup; tree: TTree; isOpened: true };
}

/**
 * The root of an API. `TMethods` maps each full name to its method, `TSetup` is what `setup` makes,
 * and `TTree` has the full names nested by topic.
 */
export interface Api<TMethods = unknown, TSetup = unknown, TTree = unknown>
  extends Calls<TMethods, Contexts<TMethods>> {
  /**
   * Runs `setup`, and gives the same calls with the context that it makes.
   *
   * @example
   * const blog = await api.open({ env: { DATABASE_URL: ':memory:' } });
   * await blog.call('posts.list');
   * await blog.close();
   */
  open(options?: OpenOptions): Promise<OpenedApi<TMethods, TSetup, TTree>>;

  /** For mcbain's own use. */
  readonly '~api': ApiDefinition;
  /** Exists only as a type. */
  readonly '~types': { methods: TMethods; setup: TSetup; tree: TTree };
}

/** Any API, for code that does not call its methods by name. */
export type AnyApi = Pick<Api, 'name' | 'dispatch' | '~api'>;

/** What the methods of an API, all together, ask of their caller's context. */
type NeedsOf<TApi> = TApi extends { readonly '~types': { methods: infer TMethods } }
  ? {
      [TName in keyof TMethods]: (context: NeedsOnceOpen<TMethods[TName]>) => void;
    }[keyof TMethods] extends (context: infer TContext) => void
    ? TContext
    : unknown
  : unknown;

/** What a front end must give of that context: all but the part that `setup` makes. */
export type ContextOf<TApi> = TApi extends { readonly '~types': { setup: infer TSetup } }
  ? Remaining<NeedsOf<TApi>, TSetup>
  : TApi extends Typed
    ? TApi['~types']['context']
    : unknown;

export type RequiredKeys<TObject> = {
  [TKey in keyof TObject]-?: Record<never, never> extends Pick<TObject, TKey> ? never : TKey;
}[keyof TObject];

/** The API, if it runs without a `context` option. Otherwise a text for the compiler's error to show. */
export type SelfContained<TApi> =
  Record<never, never> extends ContextOf<TApi>
    ? TApi
    : `The methods need context.${RequiredKeys<ContextOf<TApi>> & string}. Return it from setup, or pass the option context.`;

type MistypedKeys<TNeeds, TGiven> = Exclude<keyof TNeeds & keyof TGiven, GivenKeys<TNeeds, TGiven>>;

type SetupOf<TContext> = { setup(...given: never): TContext | PromiseLike<TContext> };

/** `unknown` if what `setup` makes suits the methods. Otherwise the `setup` that they need. */
export type CheckedSetup<TSetup, TNeeds> = [TSetup] extends [string | number | boolean | null]
  ? [TSetup] extends [never]
    ? unknown
    : SetupOf<object>
  : [MistypedKeys<TNeeds, TSetup>] extends [never]
    ? unknown
    : SetupOf<Flat<Pick<TNeeds, MistypedKeys<TNeeds, TSetup>>>>;

/** What some methods, each paired with its name, all together ask of their caller's context. */
export type NeedsOfNamed<TNamed> = (
  TNamed extends { method: infer TMethod extends Typed }
    ? (context: NeedsOnceOpen<TMethod>) => void
    : never
) extends (context: infer TContext) => void
  ? TContext
  : unknown;
