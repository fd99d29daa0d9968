/** Implements `limits.buffered`: the bytes of all the bodies that a server holds at once. */

import { overloaded } from '../../../endpoint/overload.js';

/** Bodies above this size leave an eighth of the limit free, so that slow uploads cannot shut out ordinary calls. */
const SMALL_BYTES = 65_536;

export interface Buffers {
  readonly limit: number;
  held: number;
}

/** One request's part of the buffers. Only bytes that have arrived count, so announcing a size holds nothing. */
export class BufferShare {
  readonly #all: Buffers;
  #held = 0;

  constructor(all: Buffers) {
    this.#all = all;
  }

  /** Throws if there is no room for so many more bytes. A request that is alone always has room. */
  check(bytes: number): void {
    const { limit, held } = this.#all;
    const room = this.#held + bytes > SMALL_BYTES ? limit * 0.875 : limit;
    if (held > this.#held && held + bytes > room) throw overloaded();
  }

  take(bytes: number): void {
    this.check(bytes);
    this.#held += bytes;
    this.#all.held += bytes;
  }

  release(): void {
    this.#all.held -= this.#held;
    this.#held = 0;
  }
}
