/**
 * The arguments of a call, after the name. A list is picked by index and not by a conditional type,
 * since only then does the compiler accept arguments while the name is still a type parameter.
 */
import type { CallOptions } from '../declare/call.types.js';
import type { Typed } from '../declare/method.types.js';
import type { IsUnknown } from '../values/strictness.types.js';
import type { ParamHints } from './argument-hints.types.js';
import type { NeedsOnceOpen, Remaining } from './needs.types.js';

/** While the method is not settled this is `object`, since `unknown` would absorb the hints. */
type OwnParams<TMethod> = TMethod extends Typed
  ? Typed extends TMethod
    ? object
    : TMethod['~types']['params']
  : never;

/** The parameters of a method. For `TAll`, see `ParamHints`. */
export type ParamsIn<TMethod, TAll> = [TMethod] extends [infer TKnown extends Typed]
  ? OwnParams<TKnown>
  : ParamHints<TAll> & NoParams;

export type CallResult<TMethod> = TMethod extends Typed ? TMethod['~types']['result'] : never;

/** An empty object type would accept any key. */
export interface NoParams {
  readonly [Symbol.species]?: never;
}

export interface ArgumentLists<TParams, TOptions, TContext> {
  required: [params: TParams, options?: TOptions];
  optional: [params?: TParams, options?: TOptions];
  none: [params?: TParams & NoParams, options?: TOptions];
  untyped: [params?: TParams & object, options?: TOptions];
  'required, context': [params: TParams, options: TOptions & { readonly context: TContext }];
  'optional, context': [params: TParams | undefined, options: this['required, context'][1]];
  'none, context': [params: this['none'][0], options: this['required, context'][1]];
  'untyped, context': [params: this['untyped'][0], options: this['required, context'][1]];
}

type Empty = Record<never, never>;

/** A method with signatures has a union of parameters. */
type HasNoKeys<TParams> = TParams extends unknown
  ? keyof TParams extends never
    ? true
    : false
  : never;

type OptionalList<TParams> =
  IsUnknown<TParams> extends true
    ? 'untyped'
    : true extends HasNoKeys<TParams>
      ? 'none'
      : 'optional';

type ListOf<TMethod> = TMethod extends Typed
  ? Empty extends TMethod['~types']['params']
    ? OptionalList<TMethod['~types']['params']>
    : 'required'
  : never;

type ContextKind<TContext> = TContext extends unknown
  ? Empty extends TContext
    ? ''
    : ', context'
  : never;

type OrObject<TContext> = IsUnknown<TContext> extends true ? object : TContext;

/** The context that the caller of each method gives. `TOpened` is `false`, or has what `setup` made. */
export type Contexts<TMethods, TOpened = false> = {
  // With `-?`, a name that is a type parameter stands for each name, and not for the template below.
  [TName in keyof TMethods]-?: OrObject<
    TOpened extends { setup: infer TSetup }
      ? Remaining<NeedsOnceOpen<TMethods[TName]>, TSetup>
      : (TMethods[TName] & Typed)['~types']['context']
  >;
};

/** The arguments for a client, whose options are the same for every method. */
export type ArgumentsWith<TMethod, TOptions, TAll = unknown> = ArgumentLists<
  ParamsIn<TMethod, TAll>,
  TOptions,
  never
>[ListOf<TMethod>];

/** The arguments of a call in code. */
export type CallArguments<TMethod, TContext, TAll = unknown> = ArgumentLists<
  ParamsIn<TMethod, TAll>,
  CallOptions<TContext>,
  TContext
>[`${ListOf<TMethod>}${ContextKind<TContext>}`];
