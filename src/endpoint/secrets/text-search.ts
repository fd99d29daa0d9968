/**
 * Finds many texts at once, in time linear in their length and that of what is searched
 * (Aho-Corasick). A caller chooses both, and `indexOf` can take the product of the two.
 */
export class TextSearch {
  /** The trie, in breadth-first order, so the children of a node are adjacent and sorted. Node 0 is the root. */
  readonly #codes: Uint16Array;
  readonly #firstChild: Int32Array;
  readonly #childrenEnd: Int32Array;
  /** The node of the longest proper suffix that is also in the trie. */
  readonly #suffix: Int32Array;
  /** The length of the longest text that ends at a node. */
  readonly #longest: Int32Array;

  constructor(texts: readonly string[]) {
    const size = texts.reduce((sum, { length }) => sum + length, 1);
    this.#codes = new Uint16Array(size);
    this.#firstChild = new Int32Array(size);
    this.#childrenEnd = new Int32Array(size);
    this.#suffix = new Int32Array(size);
    this.#longest = new Int32Array(size);

    let last = 0;
    let growing = texts.toSorted().map((text) => ({ text, node: 0 }));
    for (let depth = 0; growing.length > 0; depth++) {
      growing = growing.filter(({ text }) => text.length > depth);
      for (const entry of growing) {
        const code = entry.text.charCodeAt(depth);
        const isKnown = this.#childrenEnd[entry.node] === last + 1 && this.#codes[last] === code;
        if (!isKnown) this.#add(++last, entry.node, code);
        entry.node = last;
        if (entry.text.length === depth + 1) this.#longest[last] = depth + 1;
      }
    }
  }

  #add(node: number, parent: number, code: number): void {
    const suffix = parent === 0 ? 0 : this.#next(this.#suffix[parent] ?? 0, code);
    this.#codes[node] = code;
    this.#firstChild[parent] ||= node;
    this.#childrenEnd[parent] = node + 1;
    this.#suffix[node] = suffix;
    this.#longest[node] = this.#longest[suffix] ?? 0;
  }

  /** The child for a character, by binary search, or 0. */
  #child(node: number, code: number): number {
    let low = this.#firstChild[node] ?? 0;
    let high = this.#childrenEnd[node] ?? 0;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const found = this.#codes[middle] ?? 0;
      if (found === code) return middle;
      if (found < code) low = middle + 1;
      else high = middle;
    }
    return 0;
  }

  #next(from: number, code: number): number {
    for (let node = from; ; node = this.#suffix[node] ?? 0) {
      const child = this.#child(node, code);
      if (child !== 0 || node === 0) return child;
    }
  }

  /** Calls `found` with the longest match that ends at each place. */
  search(text: string, found: (start: number, end: number) => void): void {
    let node = 0;
    for (let end = 1; end <= text.length; end++) {
      node = this.#next(node, text.charCodeAt(end - 1));
      const length = this.#longest[node];
      if (length) found(end - length, end);
    }
  }
}
