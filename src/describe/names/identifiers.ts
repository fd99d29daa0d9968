/** Names that OpenAPI and its generators accept. */

// As literals, these classes would be built when the file is parsed, at each command's start.
const ACCENTS = '(?<=[a-z])\\p{M}+';
const OTHER_LETTER = '(?!\\w)[\\p{L}\\p{M}\\p{N}]';

const escapeLetter = (letter: string): string => `_u${letter.codePointAt(0)?.toString(16)}`;

/** Keeps to ASCII letters, digits, `_`, `.` and `-`. Accents go, and other letters are escaped. */
export function toIdentifier(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text;
  return text
    .normalize('NFKD')
    .replace(new RegExp(ACCENTS, 'giu'), '')
    .replace(new RegExp(OTHER_LETTER, 'gu'), escapeLetter)
    .replace(/[^\w.-]+/g, '_');
}

/** Hands out each name once. */
export class UniqueNames {
  /** For each name that is taken, the last number that was put after it. */
  readonly #taken = new Map<string, number>();

  /** The first of these that is free, or else the last with a number after it. */
  claim(...wishes: readonly [string, ...string[]]): string {
    const last = wishes.at(-1) ?? wishes[0];
    let name = wishes.find((wish) => !this.#taken.has(wish)) ?? last;
    while (this.#taken.has(name)) {
      const count = (this.#taken.get(last) ?? 1) + 1;
      this.#taken.set(last, count);
      name = `${last}_${count}`;
    }
    this.#taken.set(name, 1);
    return name;
  }
}
