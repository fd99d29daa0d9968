import type { Infer, IsOptional, Side, Spec } from '../specs/spec.types.js';
import type { ExtractPresent, IsLax, IsUnknown } from '../values/strictness.types.js';

/** The argument types of a list of specs. Optional ones at the end may be left out. */
export type Arguments<TSpecs, TSide extends Side> = TSpecs extends readonly [
  ...infer TFirst,
  infer TLast,
]
  ? TSide extends 'input'
    ? IsOptional<TLast, TSide> extends true
      ? [...Arguments<TFirst, TSide>, Infer<TLast, TSide>?]
      : Extract<Infer<TSpecs, TSide>, readonly unknown[]> extends readonly [...infer TAll]
        ? TAll
        : never
    : [...Arguments<TFirst, TSide>, Infer<TLast, TSide>]
  : [];

type Present = [] | NonNullable<unknown>;

/** Anything that a function may return. Unlike `unknown`, it makes a returned array infer as a tuple. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function may return nothing
export type Returned = Present | PromiseLike<Present> | null | undefined | void;

export type Expected<TReturns> = TReturns extends undefined
  ? unknown
  : Infer<TReturns, 'input'> | PromiseLike<Infer<TReturns, 'input'>>;

type Value<TReturns, TReturned> = TReturns extends undefined
  ? Awaited<TReturned>
  : Infer<TReturns, 'output'>;

type Outcome<TSpecs extends readonly Spec[], TReturns, TReturned> = [
  | ExtractPresent<TSpecs[number] | TReturns, { async: true }>
  | Extract<TReturned, PromiseLike<unknown>>,
] extends [never]
  ? Value<TReturns, TReturned>
  : Promise<Value<TReturns, TReturned>>;

/** Without `strictNullChecks`, the argument `undefined` is inferred as `any`. */
export type Wrapped<TSpecs extends readonly Spec[], TReturns, TReturned> = Outcome<
  TSpecs,
  [IsLax, IsUnknown<TReturns>] extends [true, true] ? undefined : TReturns,
  TReturned
>;

export interface WrapOptions {
  /** `false` returns the function unwrapped. The default is true, unless NDEBUG is set. */
  readonly check?: boolean | undefined;
}
