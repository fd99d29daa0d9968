/** Replaces secrets in a text, at a cost that is linear in the secrets and the text. */
import { TextSearch } from './text-search.js';

export const MASK = '***';

/** Most messages are shorter, so the search for them is built once. */
const USUAL_LENGTH = 4096;

/** The forms in which code commonly prints a text. None is shorter than the trimmed text. */
function spellingsOf(text: string): string[] {
  const escaped = JSON.stringify(text).slice(1, -1);
  const forms = [text, text.trim(), escaped, escaped.replaceAll('\\"', '"')];
  return /[\ud800-\udfff]/u.test(text) ? forms : [...forms, encodeURIComponent(text)];
}

/** Secrets that are searched for together. */
class Group {
  readonly secrets: readonly string[];
  #search: TextSearch | undefined;
  #maxLength = 0;

  constructor(secrets: readonly string[]) {
    this.secrets = secrets;
  }

  /** A secret may be a whole file, so the search leaves out those that cannot fit in the text. */
  searchFor({ length }: string): TextSearch {
    if (!this.#search || length > this.#maxLength) {
      this.#maxLength = Math.max(USUAL_LENGTH, length, 2 * this.#maxLength);
      const fits = (text: string): boolean => text.length <= this.#maxLength;
      const spellings = this.secrets.filter((secret) => fits(secret.trim())).flatMap(spellingsOf);
      this.#search = new TextSearch([...new Set(spellings)].filter(fits));
    }
    return this.#search;
  }
}

export class Redactor {
  /** Each group is over twice the size of the next, so a secret that a sibling call adds rebuilds little. */
  readonly #groups: Group[] = [];

  add(given: readonly string[]): void {
    if (given.length === 0) return;
    let secrets = given;
    while ((this.#groups.at(-1)?.secrets.length ?? Number.POSITIVE_INFINITY) <= 2 * secrets.length)
      secrets = secrets.concat(this.#groups.pop()?.secrets ?? []);
    this.#groups.push(new Group(secrets));
  }

  /** Secrets that overlap in the text become one mask, so that no part of either is left. */
  redact(text: string): string {
    /** Where the longest secret that starts at each place ends. */
    let ends: Int32Array | undefined;
    for (const group of this.#groups)
      group.searchFor(text).search(text, (start, end) => {
        ends ??= new Int32Array(text.length);
        ends[start] = Math.max(end, ends[start] ?? 0);
      });
    const shown: string[] = [];
    let done = 0;
    ends?.forEach((end, start) => {
      if (end > 0 && start >= done) shown.push(text.slice(done, start));
      done = Math.max(done, end);
    });
    return [...shown, text.slice(done)].join(MASK);
  }
}
