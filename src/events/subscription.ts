import { type Position, type WithId, withId } from '../index.js';
import { unpack } from '../policies/idempotency/packing.js';
import type { SubscribeOptions } from './bus.types.js';
import type { Channel, Reader } from './channel.js';
import { busClosed, EventsLost } from './errors.js';
import type { History } from './history.js';
import type { Log } from './log.types.js';
import { idOf, type Place, placeOf } from './place.js';

type Item = WithId<unknown> | Position;

/** What the subscriptions of one bus share. */
export interface Source {
  readonly history: History;
  readonly log: Log;
  /** The subscriptions that have been read from, and have not ended. */
  readonly active: Set<Subscription>;
  isClosed: boolean;
}

/**
 * One subscriber's place in the history. It holds nothing until it is first read. A generator
 * would not do, since its `return()` waits for the next event.
 */
export class Subscription implements AsyncIterator<Item, undefined>, Reader {
  readonly #source: Source;
  readonly #name: string;
  readonly #options: SubscribeOptions;
  /** Where it starts. An id that is malformed gives none. */
  readonly #start: Place | undefined;
  /** The number in the last id that it gave. */
  #sequence = 0;
  #channel: Channel | undefined;
  #catchingUp: AbortController | 'done' | undefined;
  #waiting: PromiseWithResolvers<void> | undefined;
  #isDone = false;

  constructor(source: Source, name: string, options: SubscribeOptions) {
    this.#source = source;
    this.#name = name;
    this.#options = options;
    this.#start = options.after ? placeOf(options.after) : source.history.head;
  }

  /** A plain iterator. A method that returned a class instance would hand it to a caller in code as it is, ids and all. */
  toIterator(): AsyncIterableIterator<Item, undefined> {
    const iterator: AsyncIterableIterator<Item, undefined> = {
      next: () => this.next(),
      return: () => this.return(),
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  async next(): Promise<IteratorResult<Item, undefined>> {
    try {
      while (!this.#isDone) {
        this.#options.signal?.throwIfAborted();
        if (this.#source.isClosed) throw busClosed();
        const value = this.#channel ? this.#read(this.#channel) : this.#join();
        if (value) return { done: false, value };
        this.#waiting ??= Promise.withResolvers();
        await this.#waiting.promise;
      }
      return { done: true, value: undefined };
    } catch (error) {
      await this.return();
      throw error;
    }
  }

  async return(): Promise<IteratorReturnResult<undefined>> {
    this.#isDone = true;
    this.release();
    return { done: true, value: undefined };
  }

  wake(): void {
    this.#waiting?.resolve();
    this.#waiting = undefined;
  }

  /** Lets go of all that it holds, even if it is never read again. */
  readonly release = (): void => {
    this.#source.active.delete(this);
    this.#options.signal?.removeEventListener('abort', this.release);
    if (this.#channel) this.#source.history.leave(this.#channel, this);
    if (this.#catchingUp !== 'done') this.#catchingUp?.abort();
    this.wake();
  };

  /** Gives the first position, or nothing while it waits for the history to catch up. */
  #join(): Position | undefined {
    const { history, log, active } = this.#source;
    const start = this.#start ?? this.#fail();
    active.add(this);
    this.#options.signal?.addEventListener('abort', this.release);
    // The id may come from a process that is ahead of this one.
    if (!history.hasReached(start) && this.#catchingUp !== 'done') {
      if (this.#catchingUp) return undefined;
      this.#catchingUp = new AbortController();
      void log
        .catchUp(() => history.hasReached(start), this.#catchingUp.signal)
        .then(() => {
          this.#catchingUp = 'done';
          this.wake();
        });
      return undefined;
    }
    this.#channel = history.join(this.#name, this, start) ?? this.#fail();
    return withId(this.#moveTo(start));
  }

  #read(channel: Channel): Item | undefined {
    const { history } = this.#source;
    if (this.#sequence < channel.lostUpTo) this.#fail();
    const entry = history.firstAfter(channel, this.#sequence);
    if (entry) return withId(this.#moveTo(entry), unpack(entry.text));
    // The events of other keys would push a quiet key's last id out of the history.
    return this.#sequence < history.staleBefore ? withId(this.#moveTo(history.head)) : undefined;
  }

  #moveTo(place: Place): string {
    this.#sequence = place.sequence;
    return idOf(place);
  }

  #fail(): never {
    const error = new EventsLost();
    this.#options.fail?.(error.code, undefined, { message: error.message });
    throw error;
  }
}
