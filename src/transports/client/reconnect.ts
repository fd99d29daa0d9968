/** Opens a stream again after its connection is lost, from the last id, over any transport. */

import { withClose } from '../../core/values/generators.js';
import { isAsyncIterable } from '../../core/values/type-guards.js';
import { abortReason } from './answer.js';
import { backoffOf, MAX_BACKOFF_MS, sleep } from './retry.js';
import type { TransportError } from './transport-error.js';

/** Where the reader of a stream is. A transport that is given one asks for ids, and sends this one back. */
export interface Cursor {
  /** As it travels. The transport sets it at a position, and just before it yields an item: to undefined, if that has none. */
  id?: string | undefined;
}

/** Whether an error tells of a lost connection or a shutdown. Any other is a refusal. */
function isLost(error: unknown, wasOpen: boolean): boolean {
  const { code, status, responseStatus = 500 } = (error ?? {}) as TransportError; // others fail the test
  return (
    /^(TransportError|ServiceUnavailable)$/.test(code) &&
    status > 501 &&
    (wasOpen || responseStatus > 499)
  );
}

/** `closed` aborts when the client is closed. A result that is no stream is returned as it is. */
export async function reconnecting(
  send: (signal: AbortSignal, cursor: Cursor) => Promise<unknown>,
  signal: AbortSignal | undefined,
  closed: AbortSignal | undefined,
): Promise<unknown> {
  const cursor: Cursor = {};
  const controller = new AbortController();
  const own = controller.signal;
  const open = (): Promise<unknown> => send(own, cursor);
  let stream: unknown;
  let isLeft = false;

  function stop(): void {
    signal?.removeEventListener('abort', stop);
    closed?.removeEventListener('abort', stop);
    controller.abort(signal?.reason ?? closed?.reason);
  }

  async function* items(): AsyncGenerator<unknown, void, undefined> {
    for (let count = 0; ; count++) {
      const began = Date.now();
      const { id } = cursor;
      try {
        // A transport may not notice an abort while it waits for its headers.
        stream ??= await new Promise((resolve, reject) => {
          own.onabort = reject;
          open().then(resolve, reject);
        });
        yield* stream as AsyncGenerator; // as it was the first time
        return stop();
      } catch (error) {
        const mayResume = !own.aborted && isLost(error, !!stream);
        if (mayResume && cursor.id) {
          // A connection that got somewhere, or lasted, starts the backoff anew.
          if (stream && (cursor.id !== id || Date.now() - began > MAX_BACKOFF_MS)) count = 0;
          stream = undefined;
          await sleep(backoffOf(count), own);
          if (!own.aborted) continue;
        }
        if (isLeft) return;
        if (own.aborted) throw abortReason(own);
        if (mayResume) (error as Error).message += '. The stream has no id to resume from.';
        stop();
        throw error;
      }
    }
  }

  signal?.addEventListener('abort', stop);
  closed?.addEventListener('abort', stop);
  if (signal?.aborted) stop();
  try {
    stream = await open();
  } finally {
    if (!isAsyncIterable(stream)) stop();
  }
  return isAsyncIterable(stream)
    ? withClose(items(), () => {
        isLeft = true;
        stop();
      })
    : stream;
}
