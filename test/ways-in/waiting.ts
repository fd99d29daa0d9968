import { vi } from 'vitest';

/** How long a cell waits for what must happen. It is below every default `closeTimeout`, so a call left open fails its cell. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 10_000);

/** Retries an assertion until it holds. */
export const eventually = (check: () => unknown): Promise<unknown> =>
  vi.waitFor(check, { timeout: PATIENCE_MS, interval: 2 });

/** Gives what `promise` gives, or fails with the name of what never came. */
export function soon<TValue>(what: string, promise: Promise<TValue>): Promise<TValue> {
  const error = new Error(`Still waiting for ${what}`);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE_MS, error);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A promise that `open()` resolves. */
export function gate(): { opened: Promise<void>; open(): void } {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** Rejects with the reason of the abort, as whatever a method gives its signal to would. */
export const untilAborted = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => {
    if (signal.aborted) reject(signal.reason);
    else signal.addEventListener('abort', () => reject(signal.reason), { once: true });
  });
