import type { IsUnknown } from '../values/strictness.types.js';

/** One failed rule, in the flat form of `rejects`. It never holds the value received. */
export interface Issue {
  /** The keys that lead to the value. Empty when the call as a whole is at fault. */
  readonly path: readonly (string | number)[];
  /** The rule as `rejects` lists it, such as `min_length(3)`. */
  readonly rule: string;
  /** What is expected, such as `must be an integer`, or the author's own message. */
  readonly message: string;
}

/** The failed rules of one value of any shape. */
export type AnyRejects = string[] | { [key: string]: AnyRejects | undefined };

type Atom = string | number | boolean | bigint | symbol | Date | ((...args: never[]) => unknown);

type RejectsOf<TValue> =
  IsUnknown<TValue> extends true
    ? AnyRejects
    : TValue extends Atom | null | undefined
      ? string[]
      : TValue extends readonly (infer TItem)[]
        ? string[] | { _self?: string[]; [index: number]: RejectsOf<TItem> | undefined }
        : string[] | Rejects<TValue>;

type KeysOf<TUnion> = TUnion extends unknown ? keyof TUnion : never;

type ValueAt<TUnion, TKey> = TUnion extends unknown
  ? TKey extends keyof TUnion
    ? TUnion[TKey]
    : never
  : never;

/** The failed rules of each parameter. Those of the call as a whole are under `_self`. */
export type Rejects<TParams = unknown> = { _self?: string[] } & (IsUnknown<TParams> extends true
  ? { [key: string]: AnyRejects | undefined }
  : { [TKey in KeysOf<TParams>]?: RejectsOf<ValueAt<TParams, TKey>> });
