import type { CallOptions, ParamsArgument } from '../declare/call.types.js';
import type { AnyMethod, Method } from '../declare/method.types.js';
import type { Behind } from '../declare/middleware.types.js';
import type { Topic } from '../declare/topic.js';
import type { BadRequest, BadResult, NotFound } from '../errors/errors.js';
import type { ApiDefinition } from './mounted.types.js';

/** The part of a method that types a call. It is cheaper to type-check than the whole method. */
type Typed = Pick<AnyMethod, '~types'>;

type Named<TMethod, TPrefix extends string> = TMethod extends { name: infer TName extends string }
  ? [`${TPrefix}${TName}`, TMethod]
  : never;

/** Every method under some topics, each paired with its full name. */
export type NamedMethods<
  TTopics,
  TSeparator extends string,
  TLayers extends readonly unknown[],
  TPrefix extends string = '',
> = string extends keyof TTopics
  ? [`${TPrefix}${string}`, Method] // discovered at run time
  : {
      [TKey in keyof TTopics]: TTopics[TKey] extends Topic<
        infer TName,
        infer TMethod,
        infer TInner,
        infer TOwn extends readonly unknown[]
      >
        ? `${TPrefix}${TName extends string ? TName : Lowercase<`${TKey & (string | number)}`>}${TSeparator}` extends infer TPath extends
            string
          ?
              | Named<Behind<TMethod, [...TLayers, ...TOwn]>, TPath>
              | NamedMethods<TInner, TSeparator, [...TLayers, ...TOwn], TPath>
          : never
        : never;
    }[keyof TTopics];

/** A method that also takes keys that it does not declare. */
export type Lenient<TMethod> =
  TMethod extends Method<infer TName, infer TParams, infer TResult, infer TError, infer TContext>
    ? Method<TName, TParams & { [key: string]: unknown }, TResult, TError, TContext>
    : never;

type Arguments<TParams, TContext> = unknown extends TContext
  ? Record<never, never> extends TParams
    ? [...ParamsArgument<TParams>, options?: CallOptions]
    : [params: TParams, options?: CallOptions]
  : Record<never, never> extends TContext
    ? [...ParamsArgument<TParams>, options?: CallOptions<TContext>]
    : [
        params: ParamsArgument<TParams>[0],
        options: CallOptions<TContext> & { readonly context: TContext },
      ];

/** The arguments of a call, after the name. */
export type CallArguments<TMethod> = [TMethod] extends [Typed]
  ? Arguments<TMethod['~types']['params'], TMethod['~types']['context']>
  : never;

type ResultOf<TMethod> = TMethod extends Typed ? TMethod['~types']['result'] : never;

/** What `safeCall` returns. */
export type SafeResult<TValue, TError> =
  | { readonly ok: true; readonly value: TValue; readonly error?: undefined }
  | { readonly ok: false; readonly error: TError; readonly value?: undefined };

/** The errors that a call of this method can end in. */
export type ErrorOf<TMethod> = TMethod extends AnyMethod
  ? BadRequest<TMethod['~types']['params']> | NotFound | BadResult | TMethod['~types']['error']
  : never;

type Safe<TResult, TError> = 0 extends 1 & TResult
  ? SafeResult<TResult, TError>
  : [Extract<TResult, Promise<unknown>>] extends [never]
    ? SafeResult<TResult, TError>
    :
        | Promise<SafeResult<Awaited<TResult>, TError>>
        | ([TResult] extends [Promise<unknown>] ? never : SafeResult<Awaited<TResult>, TError>);

/** The root of an API. `TMethods` maps each full name to its method. */
export interface Api<TMethods = unknown> {
  readonly name: string;

  /**
   * Calls a method, and returns its result or throws. The result is a promise only when the method
   * is asynchronous.
   *
   * @example
   * api.call('math.add', { one: 1, two: 4 }); // 5
   */
  call<TName extends keyof TMethods & string>(
    name: TName,
    ...rest: CallArguments<TMethods[TName]>
  ): ResultOf<TMethods[TName]>;

  /** Like `call`, but returns mcbain's errors as values. Any other exception is still thrown. */
  safeCall<TName extends keyof TMethods & string>(
    name: TName,
    ...rest: CallArguments<TMethods[TName]>
  ): Safe<ResultOf<TMethods[TName]>, ErrorOf<TMethods[TName]>>;

  /** Like `call`, for a name that is known only at run time. The result may be a promise. */
  dispatch(name: string, params?: unknown, options?: CallOptions): unknown;

  /** For mcbain's own use. */
  readonly '~api': ApiDefinition;
  /** Exists only as a type. */
  readonly '~types': { methods: TMethods };
}

/** Any API, for code that does not call its methods by name. */
export type AnyApi = Pick<Api, 'name' | 'dispatch' | '~api'>;

/** What the methods of an API, all together, ask of their caller's context. */
export type ContextOf<TApi> = TApi extends { readonly '~types': { methods: infer TMethods } }
  ? {
      [TName in keyof TMethods]: (
        context: TMethods[TName] extends Typed ? TMethods[TName]['~types']['context'] : unknown,
      ) => void;
    }[keyof TMethods] extends (context: infer TContext) => void
    ? TContext
    : unknown
  : unknown;
