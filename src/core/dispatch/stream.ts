import type { CallOptions } from '../declare/call.types.js';

/**
 * A callback's generator as its caller sees it: each item is checked, nothing is pulled before it
 * is asked for, and an abort closes the generator even while no one is pulling.
 */
export async function* withItemChecks(
  source: AsyncGenerator<unknown>,
  check: (item: unknown) => unknown,
  options: CallOptions | undefined,
): AsyncGenerator<unknown, void, undefined> {
  const signal = options?.signal;
  let interrupt: ((reason: unknown) => void) | undefined;
  const close = (): void => {
    interrupt?.(signal?.reason);
    // The caller has given up, so a failure while closing has no one to go to.
    source.return(undefined).catch(() => {});
  };
  const pull = (): Promise<IteratorResult<unknown>> =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      interrupt = reject;
      source.next().then(resolve, reject);
    });

  signal?.addEventListener('abort', close, { once: true });
  try {
    for (let step = await pull(); !step.done; step = await pull()) yield check(step.value);
  } finally {
    signal?.removeEventListener('abort', close);
    // A rollback must not start while the generator is still making a change.
    if (!signal?.aborted || options?.['~transaction']?.hasSteps) await source.return(undefined);
  }
}
