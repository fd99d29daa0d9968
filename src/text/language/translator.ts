/**
 * Translates finished English text. Errors are made in English, on a path that knows no language,
 * so a message with values in it is matched against the keys that have placeholders.
 */
import { type Catalogue, PLACEHOLDER } from '../../core/declare/translations.js';
import { unicodePattern } from '../../core/specs/unicode-pattern.js';

/** A key with placeholders. It has one more fixed part than it has names. */
interface Pattern {
  readonly fixed: readonly string[];
  readonly names: readonly string[];
  readonly translation: string;
}

/** How deep messages may stand inside each other, through `{+name}`. */
const MAX_NESTING = 4;

/** One pass, so that a value that looks like a placeholder stays text. */
export function fill(template: string, valueFor: (name: string) => unknown): string {
  return template.replace(PLACEHOLDER, (mark, name: string) => String(valueFor(name) ?? mark));
}

/** A description is looked up without the indentation that a template literal gives it. */
export const foldSpace = (text: string): string =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim())
    .join('\n');

/** Numbered placeholders mark a phrase of the manual, such as `not {0}`, which must match no message. */
function patternOf([key, translation]: [string, string]): Pattern[] {
  const parts = key.split(PLACEHOLDER);
  const fixed = parts.filter((_, index) => index % 2 === 0);
  const names = parts.filter((_, index) => index % 2 === 1);
  const isUsable =
    names.length > 0 &&
    !names.some((name) => /^\d/.test(name)) &&
    !fixed.slice(1, -1).includes('') &&
    unicodePattern('\\p{L}').test(fixed.join(''));
  return isUsable ? [{ fixed, names, translation }] : [];
}

/** The value of each placeholder, or undefined. It never backtracks, so it takes linear time. */
function valuesIn(text: string, { fixed }: Pattern): string[] | undefined {
  const [first = '', last = ''] = [fixed[0], fixed.at(-1)];
  if (!text.startsWith(first) || !text.endsWith(last)) return undefined;
  const values: string[] = [];
  let start = first.length;
  for (const part of fixed.slice(1, -1)) {
    const end = text.indexOf(part, start);
    if (end < 0) return undefined;
    values.push(text.slice(start, end));
    start = end + part.length;
  }
  const end = text.length - last.length;
  return start <= end ? [...values, text.slice(start, end)] : undefined;
}

export class Translator {
  /** The language, as a header or a page names it, such as `fr-CA`. */
  readonly tag: string;
  readonly #texts = new Map<string, string>();
  #patterns: Pattern[] | undefined;

  /** A later catalogue wins over an earlier one. */
  constructor(tag: string, catalogues: readonly Catalogue[]) {
    this.tag = tag.replaceAll('_', '-');
    for (const [key, text] of catalogues.flatMap((catalogue) => Object.entries(catalogue)))
      if (text !== '') this.#texts.set(foldSpace(key), text);
  }

  find(key: string): string | undefined {
    return this.#texts.get(foldSpace(key));
  }

  /** A description or a heading, by its whole text. */
  text(english: string): string {
    return this.find(english) ?? english;
  }

  /** An error's message, or that of the failed `rule`, such as `min_length(3)`. */
  message(english: string, rule = '', nesting = 0): string {
    const whole = this.#texts.get(english);
    if (whole !== undefined || nesting > MAX_NESTING) return whole ?? english;
    // The key with the most fixed text is the most specific.
    this.#patterns ??= [...this.#texts]
      .flatMap(patternOf)
      .sort((left, right) => right.fixed.join('').length - left.fixed.join('').length);
    for (const pattern of this.#patterns) {
      const values = valuesIn(english, pattern);
      if (!values) continue;
      const valueFor = (name: string): string | undefined => values[pattern.names.indexOf(name)];
      // Otherwise `must be {requirement}` would half translate an author's `must be easy to read`.
      const requirement = valueFor('requirement');
      if (requirement !== undefined && !rule.endsWith(`(${requirement})`)) continue;
      return fill(pattern.translation, (name) =>
        name.startsWith('+') ? this.message(valueFor(name) ?? '', '', nesting + 1) : valueFor(name),
      );
    }
    return english;
  }

  /** The same for a failed rule. That of a union lists its options, as `must be string or null`. */
  issue({ message, rule }: { readonly message: string; readonly rule: string }): string {
    const translated = this.message(message, rule);
    if (translated !== message || !/^(union|variant)\(/.test(rule)) return translated;
    const options = message.replace(/^must be /, '').split(' or ');
    if (!message.startsWith('must be ') || !options.every((one) => /^("|\S+$)/.test(one)))
      return message;
    return fill(this.text('must be {requirement}'), () => options.join(` ${this.text('or')} `));
  }
}
