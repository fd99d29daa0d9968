/** Each kind of stream that a method can return, made to follow a plan and to tell whether it was closed. */
import { EventEmitter, on } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Need } from './gaps.js';
import { fault } from './methods.js';
import { gate, soon, untilAborted } from './waiting.js';

/** How many items a source gives, and what it does next. */
export interface Plan {
  readonly items: number;
  readonly after?: 'end' | 'fail' | 'go quiet';
}

export const ENDLESS: Plan = { items: Number.POSITIVE_INFINITY };

/** What is behind a stream: its items, and the record of what was done to it. */
export class Source {
  /** Whether it holds something. A generator does only once it has started. */
  isOpen = false;
  /** How often it was told to close. One that has ended or failed by itself need not be. */
  closes = 0;
  readonly #plan: Plan;
  readonly #isBytes: boolean;
  readonly #quiet = gate();
  #given = 0;

  constructor(plan: Plan, isBytes: boolean) {
    this.#plan = plan;
    this.#isBytes = isBytes;
  }

  /** The items are `a`, `b`, `c` and so on, and undefined is the end. Only `signal` ends a quiet wait. */
  async next(signal?: AbortSignal): Promise<string | Uint8Array | undefined> {
    const { items, after } = this.#plan;
    await (items === ENDLESS.items ? sleep(1) : nextTurn());
    if (this.#given < items) {
      const letter = String.fromCharCode(97 + (this.#given++ % 26));
      return this.#isBytes ? new TextEncoder().encode(letter) : letter;
    }
    if (after === 'go quiet') {
      this.#quiet.open();
      await (signal ? untilAborted(signal) : new Promise(() => {}));
    }
    if (after === 'fail') throw fault();
    return undefined;
  }

  /** As `next`, for a stream that frees itself when it ends or fails. */
  async nextOrFree(): Promise<string | Uint8Array | undefined> {
    let item: string | Uint8Array | undefined;
    try {
      item = await this.next();
      return item;
    } finally {
      if (item === undefined) this.isOpen = false;
    }
  }

  close(): void {
    this.isOpen = false;
    this.closes++;
  }

  wentQuiet(): Promise<void> {
    return soon('the stream to go quiet', this.#quiet.opened);
  }
}

export interface Kind {
  readonly name: string;
  readonly isBytes?: boolean;
  /** What a way needs to run its method at all, and to end it from the side of the method. */
  readonly needs?: { readonly toRun?: Need[]; readonly toEnd?: Need[] };
  /** The callback of a method that returns such a stream. */
  callback(source: Source): (params: unknown, call: { signal: AbortSignal }) => unknown;
}

export const generator: Kind = {
  name: 'an async generator',
  needs: { toRun: ['a generator that runs'] },
  callback: (source) =>
    async function* (_, { signal }) {
      source.isOpen = true;
      try {
        for (let item = await source.next(signal); item; item = await source.next(signal))
          yield item;
      } finally {
        source.close();
      }
    },
};

export const iterator: Kind = {
  name: 'a hand-written iterator',
  callback: (source) => () => {
    source.isOpen = true;
    return {
      [Symbol.asyncIterator]() {
        return this;
      },
      async next() {
        const value = await source.nextOrFree();
        return { value, done: value === undefined };
      },
      async return() {
        source.close();
        return { value: undefined, done: true };
      },
    };
  },
};

const subscription: Kind = {
  name: 'events.on()',
  callback: (source) => () => {
    const bus = new EventEmitter().on(
      'removeListener',
      (name) => name === 'item' && source.close(),
    );
    async function publish(): Promise<void> {
      for (let item = await source.next(); item && source.isOpen; item = await source.next())
        bus.emit('item', item);
      bus.emit('end');
    }
    source.isOpen = true;
    publish().catch((error) => source.isOpen && bus.emit('error', error));
    return on(bus, 'item', { close: ['end'] });
  },
};

const nodeStream: Kind = {
  name: 'a Node Readable',
  callback: (source) => () => {
    source.isOpen = true;
    return new Readable({
      objectMode: true,
      highWaterMark: 0,
      read() {
        source.next().then(
          (item) => this.push(item ?? null),
          (error) => this.destroy(error),
        );
      },
      destroy(error, done) {
        source.close();
        done(error);
      },
    });
  },
};

const webStream: Kind = {
  name: 'a web ReadableStream',
  needs: { toEnd: ['a wrapped web stream'] },
  callback: (source) => () => {
    source.isOpen = true;
    async function pull(controller: ReadableStreamDefaultController): Promise<void> {
      const item = await source.nextOrFree();
      if (source.closes > 0) return;
      if (item) controller.enqueue(item);
      else controller.close();
    }
    return new ReadableStream({ pull, cancel: () => source.close() }, { highWaterMark: 0 });
  },
};

const ofBytes = (kind: Kind): Kind => ({ ...kind, name: `${kind.name} of bytes`, isBytes: true });

/** An item of `events.on()` is a list of arguments, so it is never bytes. */
export const KINDS: Kind[] = [
  ...[generator, iterator, subscription, nodeStream, webStream],
  ...[generator, iterator, nodeStream, webStream].map(ofBytes),
];

/** The letters that a caller has read, however they were split or encoded. */
export function lettersOf(items: unknown[], { isBytes }: Kind): string {
  if (!isBytes) return items.flat().join('');
  return items.map((item) => Buffer.from(item as string, 'base64').toString()).join('');
}
