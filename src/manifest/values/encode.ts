/** How values of the types that JSON lacks are written as JSON. */
import type { Json } from '../manifest.types.js';

function replacer(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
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
