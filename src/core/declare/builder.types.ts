import type { SpecArgument, SpecsArgument } from '../specs/checked-spec.types.js';
import type { Entry, Flat, Spec } from '../specs/spec.types.js';
import type { Call, Context } from './call.types.js';
import type {
  Contract,
  EmptyContract,
  Expected,
  ObjectParams,
  ObjectSpec,
  Params,
  Result,
  Unguarded,
  WithContext,
  WithError,
  WithGuard,
  WithInternal,
  WithMeta,
  WithMiddleware,
  WithObjectSpec,
  WithReturns,
  WithSignature,
  WithSpec,
  WithTimeout,
  WithUndo,
} from './contract.types.js';
import type { DeprecationDates } from './deprecation.js';
import type { Format } from './formats.js';
import type {
  ErrorOptions,
  Example,
  Internal,
  Method,
  ParamOptions,
  ResultOptions,
} from './method.types.js';
import type { AtStep, Declares, MiddlewareCall, Next } from './middleware.types.js';
import type { CheckedRoute, RouteOptions } from './route.types.js';

// The builders have variance annotations, since inferring variance makes the compiler visit every spec.

/** Declares one of the ways in which a method can be called. */
export interface SignatureBuilder<
  in out TInput = unknown,
  in out TOutput = unknown,
  in out TSpecs = never,
> {
  /** Adds a parameter that only this signature has. */
  param<TKey extends string, const TSpec extends Spec>(
    name: TKey,
    spec: SpecArgument<TSpec>,
    options?: ParamOptions,
  ): SignatureBuilder<
    TInput & Entry<TKey, TSpec, 'input'>,
    TOutput & Entry<TKey, TSpec, 'output'>,
    TSpecs | TSpec
  >;

  /** Gives the callback a value that says which signature matched. A caller cannot supply it. */
  set<TKey extends string, const TValue extends string | number | boolean | null>(
    name: TKey,
    value: TValue,
  ): SignatureBuilder<TInput, TOutput & { [_ in TKey]: TValue }, TSpecs>;
}

type Input<TInput, TContract extends Contract> = Flat<
  Params<TInput, TContract['signatures'], 'input'>
>;
type Output<TOutput, TContract extends Contract> = Flat<
  Params<TOutput, TContract['signatures'], 'output'>
>;

type Names<TParams> = TParams extends unknown ? keyof TParams : never;
type TwoOrMore<TName> = [TName, TName, ...TName[]];

export type OptionsByName<TSpec> = {
  readonly [_ in keyof ObjectParams<TSpec, 'input'>]?: ParamOptions;
};

type MetaIn<TContract extends Contract> = TContract['extras'] extends { meta: infer TMeta }
  ? { readonly [TKey in keyof TMeta]?: TMeta[TKey] | undefined }
  : Context;

/** A call whose `meta` has the type that `.metaType()` gave. */
export interface CallWithMeta<TContext, TErrors, TMeta extends Context>
  extends Call<TContext, TErrors> {
  readonly meta: TMeta;
}

type CallIn<TContract extends Contract> = TContract['extras'] extends { meta: unknown }
  ? CallWithMeta<TContract['context'], TContract['failures'], MetaIn<TContract>>
  : Call<TContract['context'], TContract['failures']>;

/** What `.use()` takes. */
export type Layer<TContract extends Contract, TNeeds, TReturned> = ((
  call: MiddlewareCall<TNeeds, TContract['failures'], unknown, MetaIn<TContract>>,
  next: Next,
) => TReturned) &
  AtStep<Unguarded<TContract>['context'], unknown>;

/** What `.guard()` takes. */
export type Guard<TOutput, TContract extends Contract, TNeeds, TReturned> = ((
  call: MiddlewareCall<
    TNeeds,
    TContract['failures'],
    Output<TOutput, TContract>,
    MetaIn<TContract>
  >,
  next: Next,
) => TReturned) &
  AtStep<TContract['context'], Output<TOutput, TContract>>;

/** The steps that leave a builder's type as it is. A method and a base both take them. */
export interface CommonSteps<in out TInput, in out TOutput, in out TContract extends Contract> {
  /** The first line is the summary; the rest is Markdown. */
  description(text: string): this;

  /** A check across parameters. It runs once all are valid, and is rejected under `_self`. */
  check(check: (params: Output<TOutput, TContract>) => boolean, message: string): this;
  /** At most one of these may be given. A default does not count as given. */
  exclusive(...names: TwoOrMore<Names<Input<TInput, TContract>>>): this;
  /** Either all of these are given, or none. */
  together(...names: TwoOrMore<Names<Input<TInput, TContract>>>): this;
  /** One or more of these must be given. */
  atLeastOne(...names: TwoOrMore<Names<Input<TInput, TContract>>>): this;

  /**
   * Gives the method a REST address. `{name}` is a parameter declared before it, and a last `{+name}` takes
   * the rest of the path. The others come from the query for GET, HEAD and DELETE, and otherwise from the body.
   *
   * @example
   * .route('GET /articles/{slug}')
   * .route('POST /articles', { status: 201 })
   */
  route<TRoute extends string>(
    route: CheckedRoute<TRoute, Names<Input<TInput, TContract>>>,
    options?: RouteOptions,
  ): this;

  /** Promises that the method has no side effects. */
  readonly(): this;
  /** Promises that the method changes nothing while `call.dryRun` is true. */
  dryRun(): this;
  /** Says what to use instead. Only with `dates` can an answer over HTTP say so in a header. */
  deprecated(text: string, dates?: DeprecationDates): this;
  /** How a command line prints the result, unless the user gives `--format`. */
  format(format: Format): this;
  /**
   * Adds a call to the manual, which `mcbain test` runs. It is typed by the steps before it.
   *
   * @example
   * .example({ params: { one: 1, two: 4 }, result: 5 })
   */
  example(
    example: Example<
      Input<TInput, TContract>,
      TContract['returns'] extends { output: infer TResult } ? TResult : unknown,
      keyof TContract['failures'] | 'BadRequest' | 'NotFound'
    >,
  ): this;
  tags(...tags: string[]): this;
  /** Keys of your own, for middleware and for readers of the manifest. */
  meta(meta: MetaIn<TContract>): this;
}

/** Declares a method step by step. Each step returns a new builder, and `.callback()` ends it. */
export interface MethodBuilder<
  in out TName extends string,
  in out TInput = unknown,
  in out TOutput = unknown,
  in out TContract extends Contract = EmptyContract,
> extends CommonSteps<TInput, TOutput, TContract> {
  /**
   * Adds a named parameter.
   *
   * @example
   * .param('one', { integer: true, required: true })
   * .param('email', v.pipe(v.string(), v.email()), { description: 'Where to write.' })
   */
  param<TKey extends string, const TSpec extends Spec>(
    name: TKey,
    spec: SpecArgument<TSpec>,
    options?: ParamOptions,
  ): MethodBuilder<
    TName,
    TInput & Entry<TKey, TSpec, 'input'>,
    TOutput & Entry<TKey, TSpec, 'output'>,
    WithSpec<TContract, TSpec>
  >;

  /**
   * Adds a parameter for each key of a valibot, Zod or ArkType object, or of a plain object of specs.
   * The object's own checks are kept, and a loose object allows other parameters.
   *
   * @example
   * .params(v.object({ id: v.number(), title: v.string() }))
   * .params({ id: 'integer', key: 'string' }, { key: { secret: true } })
   */
  params<const TSpec extends ObjectSpec>(
    spec: SpecsArgument<TSpec>,
    options?: OptionsByName<TSpec>,
  ): MethodBuilder<
    TName,
    TInput & ObjectParams<TSpec, 'input'>,
    TOutput & ObjectParams<TSpec, 'output'>,
    WithObjectSpec<TContract, TSpec>
  >;

  /**
   * Adds one way to call the method. The first signature that validates wins.
   *
   * @example
   * .signature((s) => s.param('id', 'integer').set('by', 'id'))
   * .signature((s) => s.param('email', 'string').set('by', 'email'))
   */
  signature<TOwnInput, TOwnOutput, TSpecs>(
    declare: (signature: SignatureBuilder) => SignatureBuilder<TOwnInput, TOwnOutput, TSpecs>,
  ): MethodBuilder<TName, TInput, TOutput, WithSignature<TContract, TOwnInput, TOwnOutput, TSpecs>>;

  /** Documents the result, and checks it on every call. For a stream, it describes each item. */
  returns<const TSpec extends Spec>(
    spec: SpecArgument<TSpec>,
    options?: ResultOptions,
  ): MethodBuilder<TName, TInput, TOutput, WithReturns<TContract, TSpec>>;

  /**
   * Declares an error, which the callback throws with `call.fail(code, data)`.
   *
   * @example
   * .throws('OutOfStock', { status: 409, description: 'Too few are left.', data: 'integer' })
   */
  throws<TCode extends string, const TSpec extends Spec | undefined = undefined>(
    code: TCode,
    options: ErrorOptions<TSpec>,
  ): MethodBuilder<TName, TInput, TOutput, WithError<TContract, TCode, TSpec>>;

  /** Says what the method needs in `call.context`. Callers, or middleware, must then supply it. */
  context<TNeeds extends object>(): MethodBuilder<
    TName,
    TInput,
    TOutput,
    WithContext<TContract, TNeeds>
  >;

  /**
   * Adds middleware, which runs before validation and makes the method asynchronous.
   *
   * @example
   * .use((call, next) => next({ context: { user: userOf(call.context.token) } }))
   */
  use<TReturned, TNeeds = Unguarded<TContract>['context'], TFailures = unknown, TError = never>(
    middleware: Layer<TContract, TNeeds, TReturned> & Declares<TFailures, TError>,
  ): MethodBuilder<
    TName,
    TInput,
    TOutput,
    WithMiddleware<TContract, TNeeds, TReturned, TFailures, TError>
  >;

  /**
   * Adds middleware that runs after validation, and so after all of `.use()`. `call.params` is typed as declared so far.
   *
   * @example
   * .param('orgId', 'integer').guard((call, next) => (isMember(call.params.orgId) ? next() : call.fail('Forbidden')))
   */
  guard<TReturned, TNeeds = TContract['context'], TFailures = unknown, TError = never>(
    guard: Guard<TOutput, TContract, TNeeds, TReturned> & Declares<TFailures, TError>,
  ): MethodBuilder<
    TName,
    TInput,
    TOutput,
    WithGuard<TContract, TNeeds, TReturned, TFailures, TError>
  >;

  /** Types `.meta()` and `call.meta` from here on. */
  metaType<TMeta extends object>(): MethodBuilder<
    TName,
    TInput,
    TOutput,
    WithMeta<TContract, TMeta>
  >;

  /** Aborts `call.signal` and fails the call with `Timeout` (504), if no result or first item has come after `ms` milliseconds. */
  timeout(ms: number): MethodBuilder<TName, TInput, TOutput, WithTimeout<TContract>>;

  /** Keeps the method for code, siblings and a local command line. To a remote caller it does not exist. */
  internal(): MethodBuilder<TName, TInput, TOutput, WithInternal<TContract>>;

  /** Promises that the callback awaits `call.onUndo()` before each change. If it fails, they are rolled back. */
  undoable(): MethodBuilder<TName, TInput, TOutput, WithUndo<TContract>>;
  /** Gives the method its body, which receives the validated parameters. */
  callback<TReturned extends Expected<TContract['returns']>>(
    callback: (params: Output<TOutput, TContract>, call: CallIn<TContract>) => TReturned,
  ): Method<
    TName,
    Input<TInput, TContract>,
    Result<TContract, TReturned>,
    TContract['errors'],
    TContract['needs'],
    Output<TOutput, TContract>
  > &
    (TContract['extras'] extends { internal: true } ? Internal : unknown);
}
