import { throwDefinitionError } from '../errors/declaring.js';
import { unicodePattern } from '../specs/unicode-pattern.js';

const NAME = '^[\\p{L}\\p{N}_$][\\p{L}\\p{M}\\p{N}_$-]*$';
const ASCII_NAME = /^[\w$][\w$-]*$/;

/** What a method from `provide()` is called until a topic's key names it. No method can be given this name. */
export const UNNAMED = '(unnamed)';
export type Unnamed = typeof UNNAMED;

/** An HTTP token, such as the name of a header. */
export const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** A name must also work as a word on a command line and as a segment of a URL. */
export function isName(text: string): boolean {
  return ASCII_NAME.test(text) || unicodePattern(NAME).test(text);
}

export function checkName(kind: string, name: unknown, where = ''): asserts name is string {
  if (typeof name === 'string' && isName(name)) return;
  const shown = typeof name === 'string' ? JSON.stringify(name) : `of type ${typeof name}`;
  throwDefinitionError(
    `Illegal ${kind} name ${shown}${where && ` in ${where}`}`,
    'use letters, digits, _, $ and -, and do not start with -.',
  );
}

export function firstDuplicate<TItem>(items: Iterable<TItem>): TItem | undefined {
  const seen = new Set<TItem>();
  for (const item of items) {
    if (seen.has(item)) return item;
    seen.add(item);
  }
  return undefined;
}
