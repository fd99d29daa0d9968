/** Carries the async context, as `AsyncLocalStorage` knows it, to code that someone else calls later. */

export type InContext = <TValue>(job: () => TValue | PromiseLike<TValue>) => Promise<TValue>;

/**
 * Returns a function that runs jobs in the present async context. It needs no module of Node's,
 * because a `then` callback always runs in the context in which it was registered.
 */
export function captureAsyncContext(): InContext {
  const jobs: (() => void)[] = [];
  let wake: () => void;
  function sleep(): void {
    new Promise<void>((resolve) => {
      wake = resolve;
    }).then(() => {
      sleep();
      for (const job of jobs.splice(0)) job();
    });
  }
  sleep();
  return (job) =>
    new Promise((resolve, reject) => {
      jobs.push(() => {
        try {
          resolve(job());
        } catch (error) {
          reject(error);
        }
      });
      wake();
    });
}

interface AsyncHooks {
  readonly AsyncResource: new (
    type: string,
  ) => { runInAsyncScope<TValue>(run: () => TValue): TValue };
}

let asyncHooks: AsyncHooks | false | undefined;

/** Runs a call so that a store which it sets with `enterWith` does not stay behind, for the next call to find. */
export function inOwnAsyncContext<TValue>(run: () => TValue): TValue {
  asyncHooks ??= globalThis.process?.getBuiltinModule?.('node:async_hooks') ?? false;
  return asyncHooks ? new asyncHooks.AsyncResource('mcbain').runInAsyncScope(run) : run();
}
