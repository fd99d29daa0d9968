/** The promises that a method is given, none of which may become an unhandled rejection. */
import { isThenable } from '../specs/node.js';

const ignore = (): void => {};

/** Marks a promise as handled. Whoever awaits it, however late, still gets its error. */
export function markHandled<TValue>(value: TValue): TValue {
  if (isThenable(value)) value.then(undefined, ignore);
  return value;
}

/** The same as `markHandled(Promise.reject(error))`, without Node's costly tracking of a rejection that has no handler yet. */
export function handledRejection(error: unknown): Promise<never> {
  let reject: (error: unknown) => void = ignore;
  const promise = new Promise<never>((_, given) => {
    reject = given;
  });
  promise.then(undefined, ignore);
  reject(error);
  return promise;
}

/** A promise that knows whether anything has waited for it. `await` calls the `then` of a subclass. */
class WatchedPromise<TValue> extends Promise<TValue> {
  isAwaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<TNext = TValue, TRecovered = never>(
    onValue?: ((value: TValue) => TNext | PromiseLike<TNext>) | null,
    onError?: ((error: unknown) => TRecovered | PromiseLike<TRecovered>) | null,
  ): Promise<TNext | TRecovered> {
    this.isAwaited = true;
    return super.then(onValue, onError);
  }
}

/** Reports the error of a fire-and-forget promise: one that nothing has awaited once `ended()` settles. */
export function reportIfIgnored(
  promise: PromiseLike<unknown>,
  ended: () => unknown,
  report: (error: unknown) => void,
): Promise<unknown> {
  const watched = new WatchedPromise((resolve) => resolve(promise));
  const check = (error: unknown): Promise<void> =>
    Promise.allSettled([ended()]).then(() => (watched.isAwaited ? undefined : report(error)));
  markHandled(watched.then(undefined, check));
  watched.isAwaited = false;
  return watched;
}
