/** One attempt at a call: makes a result, a stream or an error of the messages that answer it. */

import { messageOf } from '../../core/errors/thrown.js';
import { withClose } from '../../core/values/generators.js';
import { markHandled } from '../../core/values/promises.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { fromNative } from '../../manifest/values/from-native.js';
import { abortReason, errorOf, notRunErrors, wholeBytesOf } from '../client/answer.js';
import type { Cursor } from '../client/reconnect.js';
import { TransportError } from '../client/transport-error.js';
import type { AnswerMessage, OutgoingCall, SendCall } from './caller.types.js';

export interface AttemptOptions {
  readonly signal: AbortSignal | undefined;
  readonly timeout: number | undefined;
  readonly cursor: Cursor | undefined;
}

const malformed = (what: string): TransportError =>
  new TransportError(`The answer has ${what}, so it is not from the API`);

function transportErrorOf(cause: unknown): TransportError {
  const error = new TransportError(messageOf(cause), { cause });
  if (propertyOf(cause, 'notSent') === true) notRunErrors.add(error);
  return error;
}

function revive(json: unknown): unknown {
  try {
    return fromNative(json);
  } catch {
    throw malformed('a malformed value');
  }
}

const asItIs = (json: unknown): unknown => json;

export class Attempt {
  readonly #call: OutgoingCall;
  readonly #options: AttemptOptions;
  readonly #read: typeof revive;
  #messages: AsyncIterator<AnswerMessage> | undefined;
  /** Ends the wait for a message. */
  #reject: ((error: unknown) => void) | undefined;
  #stopped: { readonly error: unknown } | undefined;
  #isLeft = false;

  constructor(call: OutgoingCall, options: AttemptOptions) {
    this.#call = call;
    this.#options = options;
    this.#read = call.native ? revive : asItIs;
  }

  async run(send: SendCall): Promise<unknown> {
    const { signal, timeout } = this.#options;
    if (signal?.aborted) throw abortReason(signal);
    try {
      this.#messages = send(this.#call);
    } catch (cause) {
      throw transportErrorOf(cause);
    }
    signal?.addEventListener('abort', this.#abort);
    const timer = timeout && timeout < 2 ** 31 ? setTimeout(() => this.#timeOut(), timeout) : 0;
    let isStream = false;
    try {
      const first = await this.#next();
      if ('result' in first) return this.#read(first.result);
      if (first.end) return undefined;
      if (!first.opens) throw this.#errorIn(first);
      if (first.opens.kind !== 'stream') return await wholeBytesOf(this.#items(), first.opens);
      isStream = true;
      return withClose(this.#items(), () => {
        this.#isLeft = true;
        this.#stop(undefined);
      });
    } finally {
      if (timer) clearTimeout(timer);
      if (!isStream) this.#release();
    }
  }

  async *#items(): AsyncGenerator<unknown, void, undefined> {
    const { cursor } = this.#options;
    try {
      for (let message = await this.#next(); !message.end; message = await this.#next()) {
        const { id, bytes } = message;
        const isItem = 'item' in message || bytes !== undefined;
        if (!isItem && id === undefined) throw this.#errorIn(message);
        const item = bytes === undefined ? this.#read(message.item) : revive({ $bytes: bytes });
        if (cursor) cursor.id = id;
        if (isItem) yield item;
      }
    } catch (error) {
      if (!this.#isLeft) throw error;
    } finally {
      this.#release();
    }
  }

  #errorIn({ problem }: AnswerMessage): Error {
    return errorOf(problem, this.#read) ?? malformed('an unknown message');
  }

  #next(): Promise<AnswerMessage> {
    return new Promise((resolve, reject) => {
      if (this.#stopped) return reject(this.#stopped.error);
      this.#reject = reject;
      this.#messages?.next().then(
        ({ done, value }) =>
          !done && value && typeof value === 'object'
            ? resolve(value)
            : reject(malformed('no end')),
        (cause) => reject(transportErrorOf(cause)),
      );
    });
  }

  readonly #abort = (): void => this.#stop(abortReason(this.#options.signal));

  #timeOut(): void {
    const message = `No answer came in ${this.#options.timeout} ms`;
    this.#stop(new TransportError(message, { status: 504 }));
  }

  #stop(error: unknown): void {
    this.#stopped ??= { error };
    this.#reject?.(error);
    this.#release();
  }

  #release(): void {
    this.#options.signal?.removeEventListener('abort', this.#abort);
    markHandled(this.#messages?.return?.());
    this.#messages = undefined;
  }
}
