/** Reports the failure of a sibling call that its method never awaited, in place of an unhandled rejection. */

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

/** Calls `report` if `promise` rejects, and nothing has awaited it by the time that `afterEnd` calls back. */
export function reportIfUnawaited(
  promise: PromiseLike<unknown>,
  afterEnd: (check: () => void) => void,
  report: (error: unknown) => void,
): Promise<unknown> {
  const watched = new WatchedPromise((resolve) => resolve(promise));
  watched.then(undefined, (error) => afterEnd(() => watched.isAwaited || report(error)));
  watched.isAwaited = false;
  return watched;
}
