/** Repeats a call that has failed, if that cannot make its method take effect twice. */

import { McBainError } from '../../core/errors/errors.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { type Answer, abortReason, notRunErrors } from './answer.js';
import type { TransportError } from './transport-error.js';

/** What the attempts of one call share. */
export interface Attempts {
  /** Milliseconds that are left of the timeout. */
  timeout?: number | undefined;
  /** The `Idempotency-Key` that was sent first. */
  key?: string | null;
  /** The answer to the latest attempt, if one came. */
  answer?: Pick<Answer, 'headers'> | undefined;
}

export interface RetryOptions {
  readonly retry: number | undefined;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal | undefined;
  readonly isGet?: boolean | undefined;
}

const FIRST_WAIT_MS = 200;
export const MAX_BACKOFF_MS = 10_000;
/** A caller is better served by the error than by a longer wait. */
const MAX_WAIT_MS = 60_000;

/** The codes of Node and Bun for a connection that was never made. A browser gives no reason. */
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ConnectionRefused)$/;
const TEMPORARY_STATUS = /408|429|50[234]/;

function mayRetry(error: unknown, isGet: boolean | undefined, { key }: Attempts): boolean {
  if (!(error instanceof McBainError)) return false;
  if (notRunErrors.has(error)) return true;
  const { cause, status, responseStatus = 0 } = error as TransportError; // other errors have no `responseStatus`
  const code = propertyOf(propertyOf(cause, 'cause') ?? cause, 'code');
  if (!responseStatus && NEVER_CONNECTED.test(`${code}`)) return true;
  // An earlier attempt is still running. Any other 409 is stored with the key, and would come again.
  if (key && error.code === 'IdempotencyKeyInUse') return true;
  const isRefusedByProxy = responseStatus > 299;
  return !!(isGet || key) && TEMPORARY_STATUS.test(`${isRefusedByProxy ? responseStatus : status}`);
}

/**
 * `Retry-After` in milliseconds. It is a number of seconds, or a date. `rateLimit` also has it in
 * its error's data, which reaches a call in a batch and a page on another origin.
 */
function waitAskedBy(error: unknown, { answer }: Attempts): number {
  const text = `${propertyOf(propertyOf(error, 'data'), 'retryAfter') ?? answer?.headers.get('retry-after')}`;
  const ms = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Math.max(ms || 0, 0);
}

/** Jitter keeps callers who failed together from coming back together. */
export const backoffOf = (count: number): number =>
  (Math.min(FIRST_WAIT_MS * 2 ** count, MAX_BACKOFF_MS) * (1 + Math.random())) / 2;

export function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener('abort', wake);
  });
}

async function repeat(
  send: (attempts: Attempts) => Promise<unknown>,
  { retry = 0, timeout, signal, isGet }: RetryOptions,
): Promise<unknown> {
  if (!Number.isInteger(retry) || retry < 0)
    throw new TypeError('retry must be a count, such as 3');
  const deadline = Date.now() + (timeout || Infinity);
  const attempts: Attempts = { timeout };
  for (let count = 0; ; count++)
    try {
      return await send(attempts);
    } catch (error) {
      if (count === retry || signal?.aborted || !mayRetry(error, isGet, attempts)) throw error;
      const asked = waitAskedBy(error, attempts);
      const wait = asked + backoffOf(count);
      if (asked > MAX_WAIT_MS || Date.now() + wait >= deadline) throw error;
      await sleep(wait, signal);
      if (signal?.aborted) throw abortReason(signal);
      attempts.timeout = timeout && Math.max(deadline - Date.now(), 1);
      attempts.answer = undefined;
    }
}

/** Sends a call once, and up to `retry` times more. All attempts share the timeout. */
export function withRetries(
  send: (attempts: Attempts) => Promise<unknown>,
  options: RetryOptions,
): Promise<unknown> {
  return options.retry ? repeat(send, options) : send({ timeout: options.timeout });
}
