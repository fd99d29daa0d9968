/** Finds a misspelt rule, or a default of the wrong type, while a spec is typed. */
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

/** Anything, if the default may be of the spec's type. Otherwise that type, for the error to show. */
type Default<TGiven, TValue> = [Kind<TGiven> & Kind<TValue>] extends [never] ? TValue : unknown;

/** Unlike the inferred type of some rules, this has only the keys that exist. */
export interface RulesLike<TRules> extends Omit<Rules, 'default' | 'values' | 'keys'> {
  readonly default?: Default<TRules['default' & keyof TRules], PresentValue<TRules, 'input'>>;
  readonly values?: Checked<TRules['values' & keyof TRules]>;
  readonly keys?: CheckedKeys<TRules['keys' & keyof TRules]>;
}

type CheckedKeys<TKeys> = { readonly [TKey in keyof TKeys]: Checked<TKeys[TKey]> };

export interface SpecChoice<TSpec> {
  other: TSpec;
  rules: RulesLike<TSpec>;
  list: CheckedKeys<TSpec>;
}

/** `Rules` itself, as the constraint of a type parameter, has nothing to check. */
type KindOfSpec<TSpec> = TSpec extends Schema | string | undefined
  ? 'other'
  : TSpec extends readonly unknown[]
    ? number extends TSpec['length']
      ? 'other'
      : 'list'
    : keyof Rules extends keyof TSpec
      ? 'other'
      : 'rules';

/** It is picked by index, since a spec whose type is a type parameter would not fit a conditional type. */
type Checked<TSpec> = SpecChoice<TSpec>[KindOfSpec<TSpec>];

/** The type of an argument that is a spec. `TSpec` is inferred through the first branch. */
export type SpecArgument<TSpec> = [TSpec] extends [Schema | string] ? TSpec : Checked<TSpec>;

type KindOfSpecs<TSpecs> = TSpecs extends Schema
  ? 'other'
  : string extends keyof TSpecs
    ? 'other'
    : 'list';

/** The type of an argument that is a schema, or an object of specs. */
export type SpecsArgument<TSpecs> = [TSpecs] extends [Schema]
  ? TSpecs
  : SpecChoice<TSpecs>[KindOfSpecs<TSpecs>];
