/** Tells whether a message quotes any part of a value. */
import { isDate, isObject, isSetOrMap } from '../values/type-guards.js';
import { reachable } from './libraries/structure.js';

function partsOf(value: unknown): unknown[] {
  if (isSetOrMap(value)) return [...value];
  return isObject(value) ? Object.values(value) : [];
}

/** The ways in which a message may spell each scalar inside a value, in lower case. */
function spellingsOf(value: unknown): string[] {
  const scalars: unknown[] = [];
  const objectsIn = (holder: unknown): unknown[] =>
    partsOf(holder).filter((part) => {
      if (isObject(part) && !isDate(part)) return true;
      if (part != null) scalars.push(part);
      return false;
    });
  reachable<unknown>([[value]], objectsIn);
  const texts = scalars.flatMap((scalar) => {
    const text = String(scalar).trim();
    return [text, isDate(scalar) ? String(scalar.toJSON()) : JSON.stringify(text).slice(1, -1)];
  });
  return [...new Set(texts)].filter(Boolean).map((text) => text.toLowerCase());
}

/** A short text counts only as a word of its own, or `a` would be found in every message. */
function mentions(message: string, text: string): boolean {
  if (text.length > 3) return message.includes(text);
  for (let at = message.indexOf(text); at >= 0; at = message.indexOf(text, at + 1)) {
    if (!/[a-z]/.test(message.charAt(at - 1) + message.charAt(at + text.length))) return true;
  }
  return false;
}

export function quotesFrom(value: unknown): (message: string) => boolean {
  let spellings: string[] | undefined;
  return (message) => {
    const lowerCase = message.toLowerCase();
    spellings ??= spellingsOf(value);
    return spellings.some((text) => mentions(lowerCase, text));
  };
}
