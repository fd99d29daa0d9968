import type { EndpointAnswer } from '../../../endpoint/index.js';
import type { Wire } from '../wire.js';

/** A mark follows each so many characters of a stream, and the client answers it when its reader gets there. */
const MARK_LENGTH = 65_536;
/** A stream pauses while this many marks are unanswered. */
const MAX_MARKS = 4;
/** No event tells that a standard WebSocket has room again. */
const POLL_MS = 50;
/** How long a shutdown waits for a reader who has stopped reading. */
const STALL_MS = 3000;

/** What a call needs of its connection. */
export interface Outlet {
  readonly wire: Wire;
  readonly isCongested: boolean;
  readonly isClosing: boolean;
}

/** One call on a connection, until its last message is sent. */
export class RunningCall {
  readonly #id: number;
  readonly #outlet: Outlet;
  #controller: AbortController | undefined;
  #isCancelled = false;
  #marks = 0;
  #wake: (() => void) | undefined;

  constructor(id: number, outlet: Outlet) {
    this.#id = id;
    this.#outlet = outlet;
  }

  /** Most calls never ask for their signal. */
  readonly signal = (): AbortSignal => {
    this.#controller ??= new AbortController();
    if (this.#isCancelled) this.#controller.abort();
    return this.#controller.signal;
  };

  cancel(): void {
    this.#isCancelled = true;
    this.#controller?.abort();
    this.wake();
  }

  /** The client has answered a mark. */
  more(): void {
    if (this.#marks > 0) this.#marks--;
    this.wake();
  }

  /** Makes a stream that is paused look again. */
  wake(): void {
    this.#wake?.();
  }

  /** `message` is the JSON of an object. */
  send(message: string): void {
    if (!this.#isCancelled) this.#outlet.wire.send(`{"call":${this.#id},${message.slice(1)}`);
  }

  /** Sends a stream as fast as the client reads it. Resolves to false if a shutdown gave up on the client. */
  async pump(messages: NonNullable<EndpointAnswer['rest']>): Promise<boolean> {
    let length = 0;
    try {
      for (let step = await messages.next(); !step.done; step = await messages.next()) {
        // The wait comes after the pull, so that no mark follows the last message.
        if (length >= MARK_LENGTH) {
          length = 0;
          this.#marks++;
          this.send('{"mark":true}');
        }
        if (this.#mustPause && !(await this.#pause())) return false;
        if (this.#isCancelled) break;
        this.send(step.value);
        length += step.value.length;
      }
      return true;
    } finally {
      await messages.return();
    }
  }

  get #mustPause(): boolean {
    return !this.#isCancelled && (this.#marks >= MAX_MARKS || this.#outlet.isCongested);
  }

  async #pause(): Promise<boolean> {
    const outlet = this.#outlet;
    let deadline = Number.POSITIVE_INFINITY;
    while (this.#mustPause) {
      if (outlet.isClosing) deadline = Math.min(deadline, Date.now() + STALL_MS);
      if (Date.now() > deadline) return false;
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = outlet.isClosing || outlet.isCongested ? setTimeout(resolve, POLL_MS) : 0;
      this.#wake = resolve;
      await promise;
      clearTimeout(timer);
    }
    return true;
  }
}
