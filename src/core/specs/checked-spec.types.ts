/** Finds a misspelt rule, or a default of the wrong type, while a spec is typed. */
import type { Verdict } from '../values/verdict.types.js';
import type { PresentValue, Rules, Schema } from './spec.types.js';

/** A value of one type may be of another if their kinds overlap. Only validation looks deeper. */
type Kind<TValue> = TValue extends string | number | boolean
  ? TValue
  : TValue extends readonly unknown[]
    ? 1n
    : TValue extends Date
      ? 2n
      : keyof TValue extends never
        ? unknown // `null`, a function, `{}` or `unknown`
        : 3n;

type Rule<TRules, TName> = TRules[TName & keyof TRules];

type DefaultFault<TRules> = TRules extends { default: infer TGiven }
  ? [Kind<TGiven> & Kind<PresentValue<TRules, 'input'>>] extends [never]
    ? 'default'
    : never
  : never;

/** The rules that are wrong, at any depth. `Rules` itself and a list of any length have none, and never end. */
type Faults<TSpec> = TSpec extends Schema | string | undefined
  ? never
  : 0 extends 1 & TSpec
    ? never
    : TSpec extends readonly unknown[]
      ? number extends TSpec['length']
        ? never
        : Faults<TSpec[number]>
      : keyof Rules extends keyof TSpec
        ? never
        :
            | Exclude<keyof TSpec, keyof Rules>
            | DefaultFault<TSpec>
            | Faults<Rule<TSpec, 'values'>>
            | FaultsOfKeys<Rule<TSpec, 'keys'>>;

type FaultsOfKeys<TKeys> = TKeys extends Schema ? never : Faults<TKeys[keyof TKeys]>;

/** What some wrong rules should have been, so that the compiler's error points at the fault. */
export interface RulesLike<TRules> extends Omit<Rules, 'default' | 'values' | 'keys'> {
  readonly default?: [DefaultFault<TRules>] extends [never]
    ? unknown
    : PresentValue<TRules, 'input'>;
  readonly values?: Corrected<Rule<TRules, 'values'>>;
  readonly keys?: EachCorrected<Rule<TRules, 'keys'>>;
}

type Corrected<TSpec> = [Faults<TSpec>] extends [never]
  ? TSpec
  : TSpec extends readonly unknown[]
    ? EachCorrected<TSpec>
    : RulesLike<TSpec>;

type EachCorrected<TSpecs> = { readonly [TKey in keyof TSpecs]: Corrected<TSpecs[TKey]> };

type Checked<TGiven, TFaults, TCorrected> = (Record<string, TGiven> & {
  wrong: TCorrected;
})[Verdict<TFaults>];

/** The type of an argument that is a spec. `TSpec` is inferred through the first branch. */
export type SpecArgument<TSpec> = [Faults<TSpec>] extends [never]
  ? TSpec
  : NoInfer<Checked<TSpec, Faults<TSpec>, Corrected<TSpec>>>;

/** The type of an argument that is a schema, or an object of specs. */
export type SpecsArgument<TSpecs> = [FaultsOfKeys<TSpecs>] extends [never]
  ? TSpecs
  : NoInfer<Checked<TSpecs, FaultsOfKeys<TSpecs>, EachCorrected<TSpecs>>>;
