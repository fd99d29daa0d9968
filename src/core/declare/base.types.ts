import type { SpecArgument, SpecsArgument } from '../specs/checked-spec.types.js';
import type { Entry, Spec } from '../specs/spec.types.js';
import type {
  CommonSteps,
  Guard,
  Layer,
  MethodBuilder,
  OptionsByName,
  SignatureBuilder,
} from './builder.types.js';
import type {
  Contract,
  EmptyContract,
  ObjectParams,
  ObjectSpec,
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
import type { ErrorOptions, ParamOptions, ResultOptions } from './method.types.js';
import type { Declares } from './middleware.types.js';
import type { Unnamed } from './names.js';

// It repeats the steps of MethodBuilder, since choosing between the two at each step would slow the compiler.

/** A chain without a name, which holds what several methods share. It can be exported and extended. */
export interface BaseBuilder<
  in out TInput = unknown,
  in out TOutput = unknown,
  in out TContract extends Contract = EmptyContract,
> extends CommonSteps<TInput, TOutput, TContract> {
  /** Starts a method that has all the steps so far, and is named by its key in a topic's `methods`. */
  provide(): MethodBuilder<Unnamed, TInput, TOutput, TContract>;
  /** Starts a method that has all the steps so far. */
  provide<TName extends string>(name: TName): MethodBuilder<TName, TInput, TOutput, TContract>;

  /** Adds a named parameter. */
  param<TKey extends string, const TSpec extends Spec>(
    name: TKey,
    spec: SpecArgument<TSpec>,
    options?: ParamOptions,
  ): BaseBuilder<
    TInput & Entry<TKey, TSpec, 'input'>,
    TOutput & Entry<TKey, TSpec, 'output'>,
    WithSpec<TContract, TSpec>
  >;

  /** Adds a parameter for each key of a valibot, Zod or ArkType object, or of a plain object of specs. */
  params<const TSpec extends ObjectSpec>(
    spec: SpecsArgument<TSpec>,
    options?: OptionsByName<TSpec>,
  ): BaseBuilder<
    TInput & ObjectParams<TSpec, 'input'>,
    TOutput & ObjectParams<TSpec, 'output'>,
    WithObjectSpec<TContract, TSpec>
  >;

  /** Adds one way to call the method. The first signature that validates wins. */
  signature<TOwnInput, TOwnOutput, TSpecs>(
    declare: (signature: SignatureBuilder) => SignatureBuilder<TOwnInput, TOwnOutput, TSpecs>,
  ): BaseBuilder<TInput, TOutput, WithSignature<TContract, TOwnInput, TOwnOutput, TSpecs>>;

  /** Documents the result, and checks it on every call. For a stream, it describes each item. */
  returns<const TSpec extends Spec>(
    spec: SpecArgument<TSpec>,
    options?: ResultOptions,
  ): BaseBuilder<TInput, TOutput, WithReturns<TContract, TSpec>>;

  /** Declares an error, which the callback throws with `call.fail(code, data)`. */
  throws<TCode extends string, const TSpec extends Spec | undefined = undefined>(
    code: TCode,
    options: ErrorOptions<TSpec>,
  ): BaseBuilder<TInput, TOutput, WithError<TContract, TCode, TSpec>>;

  /** Says what the method needs in `call.context`. Callers, or middleware, must then supply it. */
  context<TNeeds extends object>(): BaseBuilder<TInput, TOutput, WithContext<TContract, TNeeds>>;

  /** Adds middleware, which runs before validation and makes the method asynchronous. */
  use<TReturned, TNeeds = Unguarded<TContract>['context'], TFailures = unknown, TError = never>(
    middleware: Layer<TContract, TNeeds, TReturned> & Declares<TFailures, TError>,
  ): BaseBuilder<TInput, TOutput, WithMiddleware<TContract, TNeeds, TReturned, TFailures, TError>>;

  /**
   * Adds middleware that runs after validation, and so after all of `.use()`. `call.params` is typed as declared so far.
   */
  guard<TReturned, TNeeds = TContract['context'], TFailures = unknown, TError = never>(
    guard: Guard<TOutput, TContract, TNeeds, TReturned> & Declares<TFailures, TError>,
  ): BaseBuilder<TInput, TOutput, WithGuard<TContract, TNeeds, TReturned, TFailures, TError>>;

  /** Types `.meta()` and `call.meta` from here on. */
  metaType<TMeta extends object>(): BaseBuilder<TInput, TOutput, WithMeta<TContract, TMeta>>;

  /** Aborts `call.signal` and fails the call with `Timeout` (504), if no result or first item has come after `ms` milliseconds. */
  timeout(ms: number): BaseBuilder<TInput, TOutput, WithTimeout<TContract>>;

  /** Keeps the method for code, siblings and a local command line. To a remote caller it does not exist. */
  internal(): BaseBuilder<TInput, TOutput, WithInternal<TContract>>;

  /** Promises that the callback awaits `call.onUndo()` before each change. If it fails, they are rolled back. */
  undoable(): BaseBuilder<TInput, TOutput, WithUndo<TContract>>;
}
