/** The types of `methodsOf`. Each maps the keys of a `NameTree` as they are, so an editor finds their JSDoc and declarations. */
import type { CallOptions } from '../declare/call.types.js';
import type { CallArguments, CallResult, Contexts } from './arguments.types.js';

/** The methods of an API whose names are known only at run time. */
export interface UntypedFunctions {
  (params?: object, options?: CallOptions): unknown;
  readonly [name: string]: UntypedFunctions;
}

export type OrUntyped<TFunctions> = unknown extends TFunctions ? UntypedFunctions : TFunctions;

/** The conditional type drops this alias, so that a hover shows the parameters. */
type FunctionOf<TMethod, TContext> = TMethod extends unknown
  ? (...rest: CallArguments<TMethod, TContext>) => CallResult<TMethod>
  : never;

/**
 * What `methodsOf` gives in code. `TOpened` is `false`, or has what `setup` made.
 * `TNames` is passed down, since the compiler would list the keys of `TMethods` anew for each method.
 */
export type Functions<
  TMethods,
  TTree,
  TOpened,
  TNames extends keyof TMethods = keyof TMethods,
> = unknown extends TTree
  ? unknown
  : {
      readonly [TKey in keyof TTree]: TTree[TKey] extends TNames
        ? FunctionOf<TMethods[TTree[TKey]], Contexts<TMethods, TOpened>[TTree[TKey]]>
        : OrUntyped<Functions<TMethods, TTree[TKey], TOpened, TNames>>;
    };

/** A client's type has its functions, since they depend on how values travel. */
export type FunctionsOf<TCaller> = TCaller extends {
  '~types': { methods: infer TMethods; setup: infer TSetup; tree: infer TTree };
}
  ? Functions<
      TMethods,
      TTree,
      TCaller['~types'] extends { isOpened: true } ? { setup: TSetup } : false
    >
  : '~functions' extends keyof TCaller
    ? Required<TCaller>['~functions']
    : unknown;
