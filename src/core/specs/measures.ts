/** How rules count the parts of a value. */

const SURROGATE = /[\ud800-\udbff]/;

/** A string's characters (code points, as in JSON Schema), an array's elements, a hash's keys. */
export function sizeOf(value: string | object): number {
  if (typeof value !== 'string') return (Array.isArray(value) ? value : Object.keys(value)).length;
  if (!SURROGATE.test(value)) return value.length;
  let count = 0;
  for (const _ of value) count++;
  return count;
}

export const alphaCount = (text: string): number => text.replace(/[^A-Za-z]+/g, '').length;
export const digitCount = (text: string): number => text.replace(/[^0-9]+/g, '').length;
export const signCount = (text: string): number => sizeOf(text.replace(/[A-Za-z0-9]+/g, ''));

/** The longest run in which each character's code is `step` above the one before. */
export function longestRun(text: string, step: 0 | 1): number {
  let longest = 0;
  let run = 0;
  let previous = Number.NaN;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    run = code === previous + step ? run + 1 : 1;
    longest = Math.max(longest, run);
    previous = code;
  }
  return longest;
}

/** Whether a pattern matches, ignoring the `lastIndex` that a `g` or `y` flag keeps. */
export function matches(text: string, pattern: RegExp): boolean {
  return text.search(pattern) !== -1;
}
