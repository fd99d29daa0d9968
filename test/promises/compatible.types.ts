/**
 * Compares a type of today with its form in 0.1.0. Each result is `true`, or else names the fault.
 * Assignability alone would miss a dropped optional key, and would let `any` through.
 */

type LostKeys<TNow, TThen> = TThen extends object
  ? TThen extends readonly unknown[] | ((...args: never) => unknown)
    ? never
    : Exclude<keyof TThen, TNow extends unknown ? keyof TNow : never>
  : never;

type KeepsKeys<TNow, TThen> = [LostKeys<TNow, TThen>] extends [never]
  ? true
  : { lostKeys: LostKeys<TNow, TThen> };

/** For what users pass in: it may widen and gain optional keys. */
export type Accepts<TNow, TThen> = [TThen] extends [TNow]
  ? KeepsKeys<TNow, TThen>
  : { narrowed: TNow };

/** For what users get back: it may narrow and gain keys. */
export type Gives<TNow, TThen> = 0 extends 1 & TNow
  ? { lostItsType: TNow }
  : [TNow] extends [TThen]
    ? KeepsKeys<TNow, TThen>
    : { widened: TNow };

/** For data that goes both ways. */
export type Keeps<TNow, TThen> =
  Accepts<TNow, TThen> extends true ? Gives<TNow, TThen> : Accepts<TNow, TThen>;

/** A function that takes at least these arguments, and returns at least this. */
export type Callable<TNow extends (...args: never) => unknown, TArgs extends unknown[], TResult> = [
  TArgs,
] extends [Parameters<TNow>]
  ? Gives<ReturnType<TNow>, TResult>
  : { narrowed: Parameters<TNow> };

/** Compiles only if the comparison holds. */
export function holds<_TComparison extends true>(): void {}
