/**
 * Tests on types that also hold without `strictNullChecks`. There `undefined` extends every type and
 * vanishes from unions, and `unknown` extends every object that has no required key.
 */

/** Whether the user's compiler has `strictNullChecks` off. */
export type IsLax = undefined extends string ? true : false;

/** Whether a type is `unknown` or `any`. */
export type IsUnknown<TType> = unknown extends TType
  ? 0 extends 1 & TType
    ? true
    : [TType] extends [object]
      ? false
      : true
  : false;

/** Whether an option was left out, so that its type is `undefined` or its default, `TDefault | undefined`. */
export type IsLeftOut<TOption, TDefault = unknown> = IsLax extends false
  ? undefined extends TOption
    ? true
    : false
  : [TOption] extends [undefined]
    ? true
    : [TDefault, IsUnknown<TDefault>] extends [TOption, false]
      ? true
      : false;

/** `Extract`, which never picks `null` or `undefined`. */
export type ExtractPresent<TUnion, TShape> = Extract<Exclude<TUnion, null | undefined>, TShape>;
