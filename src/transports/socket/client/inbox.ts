import type { AnswerMessage } from '../../caller/index.js';
import type { Message } from '../protocol.js';

type Step = IteratorResult<AnswerMessage>;

/** What an inbox asks of its connection. */
export interface Owner {
  /** The reader has come to a mark, so the server may send more. */
  askForMore(id: number): void;
  /** The reader wants no more. */
  leave(id: number): void;
}

const DONE: Promise<Step> = /* @__PURE__ */ Promise.resolve({ done: true, value: undefined });

/** The messages for one call, until they are read. The server sends only so much beyond a mark, so they stay few. */
export class Inbox implements AsyncIterator<AnswerMessage> {
  readonly #id: number;
  readonly #owner: Owner;
  #queue: Message[] = [];
  /** `shift` is slow on a long list. */
  #head = 0;
  #failure: Error | undefined;
  #resolve: ((step: Step) => void) | undefined;
  #reject: ((error: Error) => void) | undefined;

  constructor(id: number, owner: Owner) {
    this.#id = id;
    this.#owner = owner;
  }

  add(message: Message): void {
    this.#queue.push(message);
    this.#deliver();
  }

  /** The reader gets the error after the messages that came before it. */
  fail(error: Error): void {
    this.#failure = error;
    this.#deliver();
  }

  next(): Promise<Step> {
    return new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
      this.#deliver();
    });
  }

  return(): Promise<Step> {
    this.#owner.leave(this.#id);
    return DONE;
  }

  #deliver(): void {
    while (this.#resolve) {
      const value = this.#queue[this.#head];
      if (!value) {
        if (this.#failure) this.#reject?.(this.#failure);
        return;
      }
      if (++this.#head * 2 >= this.#queue.length) {
        this.#queue = this.#queue.slice(this.#head);
        this.#head = 0;
      }
      if (value.mark) this.#owner.askForMore(this.#id);
      else {
        this.#resolve({ done: false, value });
        this.#resolve = undefined;
      }
    }
  }
}
