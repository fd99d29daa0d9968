/** Whoever waits for a channel. It is woken to look for itself, so nothing is queued for it. */
export interface Reader {
  wake(): void;
}

/** The numbers of the kept events that have one name and key, and the readers of those. */
export class Channel {
  readonly name: string;
  readonly readers = new Set<Reader>();
  /** A reader that has not come this far has missed an event. */
  lostUpTo = 0;
  readonly #sequences: number[] = [];
  /** How many of `#sequences` are dropped. They are removed in bulk, since `shift` copies a long array. */
  #dropped = 0;

  constructor(name: string) {
    this.name = name;
  }

  get isUnused(): boolean {
    return this.readers.size === 0 && this.#dropped === this.#sequences.length;
  }

  add(sequence: number): void {
    this.#sequences.push(sequence);
    this.wake();
  }

  dropOldest(): void {
    this.lostUpTo = this.#sequences[this.#dropped++] ?? this.lostUpTo;
    if (this.#dropped * 2 < this.#sequences.length) return;
    this.#sequences.splice(0, this.#dropped);
    this.#dropped = 0;
  }

  firstAfter(sequence: number): number | undefined {
    let [low, high] = [this.#dropped, this.#sequences.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (Number(this.#sequences[middle]) > sequence) high = middle;
      else low = middle + 1;
    }
    return this.#sequences[low];
  }

  wake(): void {
    for (const reader of this.readers) reader.wake();
  }
}
