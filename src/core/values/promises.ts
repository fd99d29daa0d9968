/** Working with values that may be promises, without making a synchronous call asynchronous. */
import { isThenable } from './type-guards.js';

export type MaybePromise<TValue> = TValue | Promise<TValue>;

/** Marks a promise as handled. Whoever awaits it, however late, still gets its error. */
export function markHandled<TValue>(value: TValue): TValue {
  if (isThenable(value)) value.then(undefined, () => {});
  return value;
}

/** Passes a value to `next`: at once, or when it resolves if it is a promise. */
export function andThen<TValue, TNext>(
  value: MaybePromise<TValue>,
  next: (value: TValue) => MaybePromise<TNext>,
): MaybePromise<TNext> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** What `run` returns or throws, as a promise. It takes fewer microtasks than an `async` function. */
export function promiseOf<TFirst, TSecond>(
  run: (first: TFirst, second: TSecond) => unknown,
  first: TFirst,
  second: TSecond,
): Promise<unknown> {
  try {
    return Promise.resolve(run(first, second));
  } catch (error) {
    return Promise.reject(error);
  }
}

/** A longer delay overflows, and the timer then fires at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** Settles as `work` does, or resolves to undefined if that takes longer than `ms`. */
export function within<TValue>(ms: number, work: Promise<TValue>): Promise<TValue | undefined> {
  if (ms > MAX_TIMER_MS) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
