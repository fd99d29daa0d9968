import { McBainError } from '../../core/errors/errors.js';
import { claim, originOf } from '../../core/errors/origin.js';
import type { Issue } from '../../core/errors/rejects.types.js';
import { framesBelow, framesOf, writeStack } from '../../core/errors/stack.js';
import { isAsyncIterable } from '../../core/values/type-guards.js';
import { undeclaredErrors } from './answer.js';
import type { ClientCallOptions } from './client.types.js';
import { type Cursor, reconnecting } from './reconnect.js';

export type UntypedCall = (
  name: string,
  params?: unknown,
  options?: ClientCallOptions,
) => Promise<unknown>;

/** Sends a call once. It gets a cursor if the call has `reconnect`, and is then called for each connection. */
export type Send = (
  name: string,
  params?: unknown,
  options?: ClientCallOptions,
  cursor?: Cursor,
) => Promise<unknown>;

interface UntypedClient {
  readonly call: UntypedCall;
  readonly safeCall: UntypedCall;
  isError(error: unknown, name: string, code?: string): boolean;
}

/** The methods of any client, from the function that sends a call. Once `closed` aborts, no stream reconnects. */
export function toClient(send: Send, closed?: AbortSignal): UntypedClient {
  const call: UntypedCall = (name, params, options) => {
    function fail(error: McBainError & { issues?: Issue[] }): never {
      if (originOf(error) === null)
        writeStack(claim(error, name, call), framesBelow(fail) || framesOf(error), error.issues);
      else if (undeclaredErrors.delete(error)) {
        const frames = framesBelow(fail);
        if (frames) error.stack = `${error.name}: ${error.message}${frames}`;
      }
      throw error;
    }
    const sent = options?.reconnect
      ? reconnecting(
          (signal, cursor) => send(name, params, { ...options, signal }, cursor),
          options.signal,
          closed,
        )
      : send(name, params, options);
    return sent.then((result) => {
      if (!isAsyncIterable(result)) return result;
      const items = result as AsyncGenerator; // as every client makes a stream
      const next = items.next.bind(items);
      items.next = () => next().catch(fail);
      return items;
    }, fail);
  };
  return {
    call,
    safeCall: (...given) =>
      call(...given).then(
        (value) => ({ ok: true, value }),
        (error) => (error instanceof McBainError ? { ok: false, error } : Promise.reject(error)),
      ),
    isError: (error, name, code) =>
      error instanceof McBainError &&
      originOf(error) === call &&
      error.method === name &&
      (code ?? error.code) === error.code,
  };
}
