import type { CallOptions } from '../declare/call.types.js';

/**
 * Wraps a callback's generator and checks each item. It keeps backpressure, pulling an item only
 * when the consumer asks, and an abort closes the generator even while the consumer is idle.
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
    // The caller has aborted, so an error while closing would be an unhandled rejection.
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
