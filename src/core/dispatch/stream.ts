import type { CallOptions } from '../declare/call.types.js';
import { captureAsyncContext, type InContext } from './async-context.js';
import { markHandled } from './handed-out.js';

export function isAsyncGenerator(value: unknown): value is AsyncGenerator<unknown> {
  return Object.prototype.toString.call(value) === '[object AsyncGenerator]';
}

async function* pullItems(
  items: AsyncIterable<unknown>,
  check: (item: unknown) => unknown,
  options: CallOptions | undefined,
  inContext: InContext,
): AsyncGenerator<unknown, void, undefined> {
  const source = items[Symbol.asyncIterator]();
  const signal = options?.signal;
  let interrupt: ((reason: unknown) => void) | undefined;
  let hasEnded = false;
  const close = (): Promise<unknown> => inContext(() => source.return?.(undefined));
  const onAbort = (): void => {
    interrupt?.(signal?.reason);
    markHandled(close()); // the caller has gone, so no one can take an error
  };
  const pull = (): Promise<IteratorResult<unknown>> =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      interrupt = reject;
      inContext(() => source.next()).then(resolve, reject);
    });

  signal?.addEventListener('abort', onAbort, { once: true });
  try {
    for (let step = await pull(); !step.done; step = await pull()) yield check(step.value);
    hasEnded = true;
  } finally {
    signal?.removeEventListener('abort', onAbort);
    // A rollback must not start while the generator is still making a change.
    if (!hasEnded && (!signal?.aborted || options?.['~transaction']?.hasSteps)) await close();
  }
}

/**
 * Wraps a callback's stream and checks each item. It keeps backpressure, pulling an item only when
 * the consumer asks, and an abort closes the stream even while the consumer is idle. A generator's
 * body runs in the async context of the call, and not in its consumer's.
 */
export function withItemChecks(
  items: AsyncIterable<unknown>,
  check: (item: unknown) => unknown,
  options: CallOptions | undefined,
): AsyncGenerator<unknown, void, undefined> {
  return pullItems(items, check, options, captureAsyncContext());
}
