import type { MethodError } from '../errors/errors.js';
import type { Flat, Infer, Side, Spec } from '../specs/spec.types.js';
import type { IsLeftOut, IsUnknown } from '../values/strictness.types.js';
import type { Call, Context } from './call.types.js';
import type { ErrorOptions, MarkOf, Method } from './method.types.js';
import type { SecurityScheme } from './security.js';

/** What middleware knows of a call. */
export interface MiddlewareCall<
  TContext = unknown,
  // biome-ignore lint/suspicious/noExplicitAny: `fail` then takes any code, which is checked when it runs
  TErrors = any,
  TParams = unknown,
  TMeta extends Context = Context,
> extends Call<TContext, TErrors> {
  /** The parameters as the caller gave them, not validated yet. A guard gets the output of validation. */
  readonly params: TParams;
  readonly meta: TMeta;
  /** Whether the caller only asks for the completions of a word. The method then does not run. */
  readonly completing: boolean;
  /** A value without the secrets that a call from outside has met so far, for middleware that stores it. */
  readonly redact: (value: unknown) => unknown;
  /**
   * Registers a function that is awaited once the result is encoded or the stream is over, before
   * the caller hears of it. If it throws, the call fails. With `last`, it runs after all others.
   *
   * @example
   * call.onEnd(({ error }) => (error === undefined ? transaction.commit() : transaction.rollBack()));
   */
  readonly onEnd: (hook: EndHook, options?: { readonly last?: boolean }) => void;
}

/** What a guard knows of a call. `TParams` has the validated parameters that it reads. */
// biome-ignore lint/suspicious/noExplicitAny: as for `MiddlewareCall`
export type GuardCall<TContext = unknown, TParams = unknown, TErrors = any> = MiddlewareCall<
  TContext,
  TErrors,
  TParams
>;

/** `error` is what the call has failed with, and undefined if it has succeeded. */
export type EndHook = (ending: { readonly error: unknown }) => unknown;

/** The method's result. Its type also carries what middleware added to the context. */
export interface Passed<TAdded> {
  readonly '~added': TAdded;
}

export interface NextOptions {
  /** The rest of the call also aborts with this signal. */
  readonly signal?: AbortSignal | undefined;
}

/** Runs the rest of the call, and gives its result. It may be called again only after it has failed. */
export interface Next {
  (options?: NextOptions & { readonly context?: undefined }): Promise<unknown>;
  <TAdded extends object>(
    options: NextOptions & { readonly context: TAdded },
  ): Promise<Passed<TAdded>>;
}

/**
 * Middleware that needs `TNeeds` in the context, and adds `TAdded` to it.
 *
 * @example
 * const auth: Middleware<{ token: string }, { user: User }> = (call, next) =>
 *   next({ context: { user: userOf(call.context.token) } });
 */
export type Middleware<TNeeds = unknown, TAdded = unknown> = (
  call: MiddlewareCall<TNeeds>,
  next: Next,
) => IsUnknown<TAdded> extends true ? unknown : Promise<Passed<TAdded>>;

/** The options of each error, by its code. */
export type Throws = { readonly [code: string]: ErrorOptions };

/** What middleware says of itself. */
export interface MiddlewareAbout<TThrows = Throws> {
  /** The errors that it throws with `call.fail`. Each method behind it declares them too. */
  readonly throws?: TThrows;
  /** How callers authenticate, as OpenAPI security schemes by name. Any one of them will do. */
  readonly security?: Readonly<Record<string, SecurityScheme>>;
  /** Anonymous callers pass too. */
  readonly optional?: boolean;
  /**
   * With `each`, every sibling call passes it again. With `once`, none does that was made from inside it.
   * By default a sibling skips the middleware of the API and the topics that it shares with its caller.
   */
  readonly runs?: 'once' | 'each';
  /** The request headers that it reads, for the manuals and OpenAPI. They are not validated. */
  readonly headers?: { readonly [name: string]: Spec };
}

type DataOf<TOptions, TSide extends Side> = TOptions extends { data: infer TSpec extends Spec }
  ? Infer<TSpec, TSide>
  : undefined;

export type FailuresOf<TThrows> = Flat<{
  -readonly [TCode in keyof TThrows]: DataOf<TThrows[TCode], 'input'>;
}>;

export type DeclaredErrors<TThrows> = {
  [TCode in keyof TThrows & string]: MethodError<TCode, DataOf<TThrows[TCode], 'output'>>;
}[keyof TThrows & string];

/** What the type of a method gains from middleware that describes itself. */
export interface Declares<TFailures, TError> {
  /** Exists only as a type. */
  readonly '~types'?: { failures: TFailures; error: TError };
}

/** What `middleware()` returns. */
export interface DescribedMiddleware<TNeeds, TReturned, TFailures, TError, TParams = unknown>
  extends Declares<TFailures, TError> {
  (call: GuardCall<TNeeds, TParams>, next: Next): TReturned;
}

/** What `middleware.context()` returns. */
export type MiddlewareMaker<TNeeds, TParams> = <
  TReturned,
  const TThrows extends Throws = Record<never, never>,
>(
  about: MiddlewareAbout<TThrows>,
  run: (call: GuardCall<TNeeds, TParams, FailuresOf<TThrows>>, next: Next) => TReturned,
) => DescribedMiddleware<TNeeds, TReturned, FailuresOf<TThrows>, DeclaredErrors<TThrows>, TParams>;

/** Lets the compiler infer from a builder what it has at this step. Anything fits it. */
export interface AtStep<TContext, TParams> {
  /** Exists only as a type. */
  readonly '~step'?: { context: TContext; params: TParams } | object;
}

/**
 * The result of a function that makes middleware. Where the function is called inside `.use()` or
 * `.guard()`, `TContext` and `TParams` are inferred from the chain, and so type its callbacks.
 *
 * @example
 * declare function audited<TContext>(who: (call: MiddlewareCall<TContext>) => string): MiddlewareFor<TContext>;
 */
export interface MiddlewareFor<TContext, TParams = unknown, TThrows = Record<never, never>>
  extends DescribedMiddleware<
      TContext,
      Promise<unknown>,
      FailuresOf<TThrows>,
      DeclaredErrors<TThrows>,
      TParams
    >,
    AtStep<TContext, TParams> {}

// biome-ignore lint/suspicious/noExplicitAny: only `any` admits middleware with every kind of need
export type AnyMiddleware = (call: MiddlewareCall<any>, next: Next) => unknown;

/** What middleware adds to the context. One that may return `any`, awaited or not, adds nothing that is known. */
export type AddedBy<TReturned> = 0 extends 1 & Awaited<TReturned>
  ? unknown
  : [Extract<Awaited<TReturned>, Passed<unknown>>] extends [never]
    ? unknown
    : Extract<Awaited<TReturned>, Passed<unknown>>['~added'];

/** What is left of a context once the keys of another are taken out. A union stays a union. */
export type Without<TContext, TAdded> =
  IsUnknown<TContext> extends true
    ? unknown
    : TContext extends unknown
      ? Flat<Omit<TContext, keyof TAdded>>
      : never;

/** An intersection that a hover shows as one object. A class with private members stays as it is. */
export type Merge<TOne, TOther> =
  IsUnknown<TOne> extends true
    ? TOther
    : IsUnknown<TOther> extends true
      ? TOne
      : Flat<TOne & TOther> extends TOne & TOther
        ? Flat<TOne & TOther>
        : TOne & TOther;

type ErrorIn<TLayer> = TLayer extends Declares<unknown, infer TError> ? TError : never;

type ErrorsBehind<TLayers> = TLayers extends readonly { error: infer TError }[] ? TError : never;

/** What each middleware of a list needs, adds and throws. */
export type Layers<TUse> =
  IsLeftOut<TUse, readonly AnyMiddleware[]> extends true
    ? []
    : TUse extends readonly unknown[]
      ? {
          [TIndex in keyof TUse]: TUse[TIndex] extends (
            call: infer TCall,
            next: Next,
          ) => infer TReturned
            ? {
                needs: TCall extends { context: infer TNeeds }
                  ? string extends keyof TNeeds
                    ? unknown
                    : TNeeds
                  : unknown;
                added: AddedBy<TReturned>;
                error: '~types' extends keyof TUse[TIndex] ? ErrorIn<TUse[TIndex]> : never;
              }
            : never;
        }
      : [];

/** What a caller must give of a context, once some middleware has added to it. */
export type NeedsBehind<TContext, TLayers> = TLayers extends readonly [
  ...infer TOuter,
  { needs: infer TNeeds; added: infer TAdded },
]
  ? NeedsBehind<Merge<Without<TContext, TAdded>, TNeeds>, TOuter>
  : TContext;

/** A method as its callers see it, behind the middleware of its topics and its API. */
export type Behind<TMethod, TLayers> = TLayers extends readonly []
  ? TMethod
  : TMethod extends Method<infer TName, infer TParams, infer TResult, infer TError, infer TContext>
    ? Method<
        TName,
        TParams,
        Promise<Awaited<TResult>>,
        TError | ErrorsBehind<TLayers>,
        NeedsBehind<TContext, TLayers>
      > &
        MarkOf<TMethod>
    : never;
