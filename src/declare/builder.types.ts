import type { Call } from '../dispatch/call.types.js';
import type { Entry, Flat, Infer, Spec } from '../spec/spec.types.js';
import type { Method, ParamOptions } from './method.types.js';

/** What a builder's type remembers, apart from the parameters. */
export interface Contract {
  /** What the callback must give, and what the caller then gets. */
  returns: { input: unknown; output: unknown } | undefined;
  async: boolean;
  /** The context that the callback sees. */
  context: unknown;
}

export interface EmptyContract {
  returns: undefined;
  async: false;
  context: unknown;
}

type With<TContract extends Contract, TChange> = {
  [TKey in keyof Contract]: TKey extends keyof TChange ? TChange[TKey] : TContract[TKey];
} extends infer TChanged extends Contract
  ? TChanged
  : never;

type WithSpec<TContract extends Contract, TSpec> = TSpec extends { async: true }
  ? With<TContract, { async: true }>
  : TContract;

type Expected<TReturns> = TReturns extends { input: infer TInput }
  ? TInput | PromiseLike<TInput>
  : unknown;

type Output<TReturns, TReturned> = TReturns extends { output: infer TOutput } ? TOutput : TReturned;

type Outcome<TReturns, TReturned> =
  TReturned extends PromiseLike<infer TValue>
    ? Promise<Output<TReturns, TValue>>
    : Output<TReturns, TReturned>;

/** `any` and `never` say nothing about how a callback returns. */
type KnownOutcome<TReturns, TReturned> = 0 extends 1 & TReturned
  ? Output<TReturns, TReturned>
  : [TReturned] extends [never]
    ? Output<TReturns, never>
    : Outcome<TReturns, TReturned>;

type Result<TContract extends Contract, TReturned> = TContract['async'] extends true
  ? Promise<Awaited<KnownOutcome<TContract['returns'], TReturned>>>
  : KnownOutcome<TContract['returns'], TReturned>;

/** Declares a method step by step. Each step returns a new builder, and `.callback()` ends it. */
export interface MethodBuilder<
  TName extends string,
  TInput = unknown,
  TOutput = unknown,
  TContract extends Contract = EmptyContract,
> {
  /** The first line is the summary; the rest is Markdown. */
  description(text: string): this;

  /**
   * Adds a named parameter.
   *
   * @example
   * .param('one', { integer: true, required: true })
   * .param('email', v.pipe(v.string(), v.email()), { description: 'Where to write.' })
   */
  param<TKey extends string, const TSpec extends Spec>(
    name: TKey,
    spec: TSpec,
    options?: ParamOptions,
  ): MethodBuilder<
    TName,
    TInput & Entry<TKey, TSpec, 'input'>,
    TOutput & Entry<TKey, TSpec, 'output'>,
    WithSpec<TContract, TSpec>
  >;

  /** Documents the result, and checks it on every call. */
  returns<const TSpec extends Spec>(
    spec: TSpec,
  ): MethodBuilder<
    TName,
    TInput,
    TOutput,
    With<
      WithSpec<TContract, TSpec>,
      { returns: { input: Infer<TSpec, 'input'>; output: Infer<TSpec, 'output'> } }
    >
  >;

  /** Says what the method needs in `call.context`. Callers must then pass it. */
  context<TNeeded extends object>(): MethodBuilder<
    TName,
    TInput,
    TOutput,
    With<TContract, { context: TContract['context'] & TNeeded }>
  >;

  /** Gives the method its body, which receives the validated parameters. */
  callback<TReturned extends Expected<TContract['returns']>>(
    callback: (params: Flat<TOutput>, call: Call<TContract['context']>) => TReturned,
  ): Method<TName, Flat<TInput>, Result<TContract, TReturned>, never, TContract['context']>;
}
