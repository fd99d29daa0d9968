/** How values of the types that JSON lacks are written as JSON. */
import type { Json } from '../manifest.types.js';

function replacer(key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  // JSON would write `{}`, and lose every item.
  if (
    'next' in value &&
    (Symbol.iterator in value || Symbol.asyncIterator in value) &&
    Object.keys(value).length === 0
  )
    throw new TypeError(`JSON cannot hold an iterator${key && ` (at ${key})`}. Use an array.`);
  return value instanceof Set || value instanceof Map ? [...value] : value;
}

/** JSON text, with a date as ISO 8601, a bigint as digits in a string, and a set or map as a list. */
export function stringify(value: unknown, indent?: number): string {
  return JSON.stringify(value, replacer, indent) ?? 'null';
}

/** The JSON form of a value, or undefined if it has none. */
export function toJson(value: unknown): Json | undefined {
  try {
    const text: string | undefined = JSON.stringify(value, replacer);
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}
