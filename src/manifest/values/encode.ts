/** How values of the types that JSON lacks are written as JSON. */
import {
  isBlob,
  isIterator,
  isObject,
  isSetOrMap,
  isUint8Array,
} from '../../core/values/type-guards.js';
import type { Json } from '../manifest.types.js';
import { toBase64 } from './base64.js';

/** What stands for a `Blob`, whose content cannot be read synchronously. */
export type WriteBlob = (blob: Blob) => unknown;

/** JSON would write `{}`, and lose every item. */
export function refuseIterator(value: object, key: string): void {
  if (isIterator(value))
    throw new TypeError(`JSON cannot hold an iterator${key && ` (at ${key})`}. Use an array.`);
}

function replacerWith(writeBlob?: WriteBlob): (key: string, value: unknown) => unknown {
  return function (this: Record<string, unknown>, key, value) {
    if (typeof value === 'bigint') return String(value);
    if (!isObject(value)) return value;
    const original = this[key]; // a Buffer's `toJSON` has already run
    if (isUint8Array(original)) return toBase64(original);
    if (writeBlob && isBlob(value)) return writeBlob(value);
    refuseIterator(value, key);
    return isSetOrMap(value) ? [...value] : value;
  };
}

/** JSON text, with a date as ISO 8601, a bigint as digits in a string, a set or map as a list, and bytes as base64. */
export function stringify(value: unknown, indent?: number, writeBlob?: WriteBlob): string {
  return JSON.stringify(value, replacerWith(writeBlob), indent) ?? 'null';
}

/** The JSON form of a value, or undefined if it has none. */
export function toJson(value: unknown, writeBlob?: WriteBlob): Json | undefined {
  try {
    const text: string | undefined = JSON.stringify(value, replacerWith(writeBlob));
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}
