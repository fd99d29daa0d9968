/** Sends the calls of one tick in one JSON-RPC request, and settles each as its line arrives. */

import { McBainError } from '../../core/errors/errors.js';
import { originOf, unclaimed } from '../../core/errors/origin.js';
import { withClose } from '../../core/values/generators.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { type BatchLine, DEFAULT_BATCH } from '../../endpoint/wire-format.js';
import { type Answer, abortReason, wholeBytesOf } from './answer.js';
import type { Attempts } from './retry.js';
import { TransportError } from './transport-error.js';

/** What the batcher tells a call: one of its lines, or how it failed. */
type Update = BatchLine | { readonly failure: unknown };

interface Call {
  /** Its method and its parameters, as members of a JSON-RPC request. */
  readonly members: string;
  readonly unread: Update[];
  readonly attempts: Attempts;
  hasLeft?: boolean;
  wake?(): void;
  /** Tells its batch that it has read an update, or has left. */
  onChange?(): void;
}

/** Posts a batch. In each line, the result or the error is ready to be handed on. It throws `ALONE` if each call needs a request of its own. */
export type SendBatch = (
  json: string,
  signal: AbortSignal,
  onAnswer: (answer: Answer) => void,
) => Promise<AsyncIterable<Update & BatchLine>>;

/** Resolves to `ALONE` if the call has not run, and needs a request of its own. */
export type BatchedCall = (
  name: string,
  json: string,
  signal: AbortSignal | undefined,
  attempts: Attempts,
) => Promise<unknown>;

export const ALONE = Symbol();
export const MALFORMED = 'The answer to a batch is not from the API';

/** A microtask would run too early for a call that follows an `await`. Browsers have no `setImmediate`. */
const afterTick = (run: () => void): unknown => (globalThis.setImmediate ?? setTimeout)(run);

function tell(call: Call, update: Update): void {
  call.unread.push(update);
  call.wake?.();
}

/** When a whole batch fails, each of its calls gets an error of its own, which names its method. */
function copyOf(failure: unknown): unknown {
  if (originOf(failure) !== null) return failure;
  const error = failure as McBainError; // only these have an origin
  const options = 'cause' in error ? { cause: error.cause } : {};
  const copy: McBainError = Reflect.construct(error.constructor, [error.message, options]);
  return unclaimed(Object.assign(copy, error));
}

export function createBatcher(send: SendBatch): BatchedCall {
  const waiting: Call[] = [];
  let limit = DEFAULT_BATCH;

  async function post(calls: Call[]): Promise<void> {
    const controller = new AbortController();
    const open = new Set(calls);
    let resume: (() => void) | undefined;
    let hasAbandonedCall = false;
    for (const call of calls)
      call.onChange = () => {
        if (call.hasLeft && open.delete(call)) hasAbandonedCall = true;
        // The request is aborted once it runs only for callers who have gone.
        if (hasAbandonedCall && open.size === 0) controller.abort();
        resume?.();
      };
    let failure: unknown;
    let hasAnswer = false;
    try {
      const json = `[${calls.map(({ members }, id) => `{"jsonrpc":"2.0","id":${id},${members}}`)}]`;
      const lines = await send(json, controller.signal, (answer) => {
        for (const { attempts } of calls) attempts.answer = answer;
      });
      for await (const line of lines) {
        const call = calls[line.id];
        hasAnswer = true;
        if (!call || !open.has(call)) continue;
        if (!line.opens && !line.item) open.delete(call);
        tell(call, line);
        // Backpressure: nothing more is read while every open call has an item that it has not taken.
        while (line.item && open.size > 0 && [...open].every(({ unread }) => unread.length > 0))
          await new Promise<void>((resolve) => {
            resume = resolve;
          });
      }
    } catch (error) {
      // No call of a batch that is too large has run, so each half is sent again.
      if (!hasAnswer && calls.length > 1 && error instanceof McBainError && error.status === 413) {
        const told = Number(propertyOf(propertyOf(error, 'data'), 'limit'));
        if (told >= 1) limit = told;
        return flush(calls, Math.min(limit, Math.ceil(calls.length / 2)));
      }
      failure = error;
    }
    for (const call of open)
      tell(
        call,
        failure === ALONE
          ? { id: 0, alone: true }
          : { failure: copyOf(failure ?? new TransportError(MALFORMED)) },
      );
  }

  function flush(given: Call[], size: number): void {
    const calls = given.filter(({ hasLeft }) => !hasLeft);
    while (calls.length > 0) void post(calls.splice(0, size));
  }

  return async (name, json, signal, attempts) => {
    const { timeout } = attempts;
    const call: Call = {
      members: `"method":${JSON.stringify(name)},"params":${json}`,
      unread: [],
      attempts,
    };
    const leave = (): void => {
      call.hasLeft = true;
      signal?.removeEventListener('abort', abort);
      call.onChange?.();
    };
    const end = (last: Update): void => {
      call.unread.length = 0;
      tell(call, last);
      leave();
    };
    const abort = (): void => end({ failure: abortReason(signal) });
    async function nextLine(): Promise<BatchLine> {
      if (call.unread.length === 0)
        await new Promise<void>((resolve) => {
          call.wake = resolve;
        });
      const update = call.unread.shift() as Update; // whatever wakes it has added some
      if ('failure' in update || !(update.opens || update.item)) leave();
      else call.onChange?.();
      if ('failure' in update) throw update.failure;
      return update;
    }
    async function* items(): AsyncGenerator<unknown> {
      for (let line = await nextLine(); line.item; line = await nextLine()) yield line.result;
    }

    if (signal?.aborted) throw abortReason(signal);
    signal?.addEventListener('abort', abort);
    if (waiting.push(call) === 1) afterTick(() => flush(waiting.splice(0), limit));
    const late = (): void =>
      end({
        failure: new TransportError(`${name} did not answer in ${timeout} ms`, { status: 504 }),
      });
    const timer = timeout && timeout < 2 ** 31 ? setTimeout(late, timeout) : undefined;
    const { alone, opens, result } = await nextLine().finally(() => clearTimeout(timer));
    if (!opens) return alone ? ALONE : result;
    return opens.kind === 'stream'
      ? withClose(items(), () => end({ id: 0 }))
      : wholeBytesOf(items(), opens);
  };
}
