/** Gathers the chunks of a body, in memory that grows with its bytes and not with its chunks. */

import type { Limits } from '../options.js';
import { bodyTooLarge } from '../refusals.js';
import type { BufferShare } from './buffers.js';

/** A chunk costs hundreds of bytes to keep, however short it is, so short ones are joined into blocks. */
const BLOCK_BYTES = 16_384;
const BLOCK_CHUNKS = 1024;

/** Gets a body block by block, as it arrives. It throws to refuse the rest. */
export type BlockReader = (block: Uint8Array) => void;

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1 && chunks[0]) return chunks[0];
  const bytes = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export class BodyCollector {
  size = 0;
  readonly #limits: Limits;
  readonly #share: BufferShare | undefined;
  readonly #blocks: Uint8Array[] = [];
  readonly #onBlock: BlockReader;
  #chunks: Uint8Array[] = [];
  #blockStart = 0;

  constructor(limits: Limits, onBlock: BlockReader | undefined, share: BufferShare | undefined) {
    this.#share = share;
    this.#limits = limits;
    this.#onBlock = onBlock ?? ((block) => this.#blocks.push(block));
  }

  add(chunk: Uint8Array): void {
    this.size += chunk.length;
    if (this.size > this.#limits.body) throw bodyTooLarge(this.#limits);
    this.#share?.take(chunk.length);
    const count = this.#chunks.push(chunk);
    if (count === BLOCK_CHUNKS || this.size - this.#blockStart >= BLOCK_BYTES) this.#endBlock();
  }

  /** Returns the body, which is empty if a `BlockReader` took it. */
  end(): Uint8Array {
    this.#endBlock();
    return joinBytes(this.#blocks.splice(0));
  }

  #endBlock(): void {
    const block = joinBytes(this.#chunks);
    this.#chunks = [];
    this.#blockStart = this.size;
    if (block.length > 0) this.#onBlock(block);
  }
}
