/**
 * The native form: JSON in which a value that JSON lacks is an object with one tag as its key, such
 * as `{"$date": 0}`. It goes by what a value is, so it needs no spec. docs/client.md lists the tags.
 */
import {
  isBlob,
  isBoxed,
  isDate,
  isMap,
  isSet,
  isUint8Array,
  propertyOf,
} from '../../core/values/type-guards.js';
import { toBase64 } from './base64.js';
import { refuseIterator } from './encode.js';

type Base64Of = (blob: Blob) => string;

export const ABSENT = { $undefined: true };

function listToNative(items: readonly unknown[], base64Of: Base64Of | undefined): unknown[] {
  const copy = [...items];
  for (let at = 0; at < copy.length; at++) {
    if (typeof copy[at] === 'string') continue;
    const native = toNative(copy[at], base64Of);
    copy[at] = native === undefined ? ABSENT : native;
  }
  return copy;
}

/** V8 copies a whole object, and reads it in `for…in`, several times as fast as key by key. */
function hashToNative(value: object, base64Of: Base64Of | undefined): unknown {
  // In a spread, __proto__ stays an own key, so assigning to it sets no prototype.
  const copy: Record<string, unknown> = { ...value };
  let looksTagged = false;
  for (const key in copy) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: only this form is free in such a loop
    if (!Object.prototype.hasOwnProperty.call(copy, key)) continue;
    const item = copy[key];
    const native = typeof item === 'string' ? item : toNative(item, base64Of, key);
    if (native === undefined) delete copy[key];
    else {
      if (native !== item) copy[key] = native;
      looksTagged ||= key[0] === '$';
    }
  }
  return looksTagged ? { $object: copy } : copy;
}

function objectToNative(value: object, base64Of: Base64Of | undefined, key: string): unknown {
  if (Array.isArray(value)) return listToNative(value, base64Of);
  if (Object.getPrototypeOf(value) === Object.prototype && !('next' in value))
    return hashToNative(value, base64Of);
  if (isSet(value)) return { $set: listToNative([...value], base64Of) };
  if (isMap(value)) return { $map: listToNative([...value], base64Of) };
  if (base64Of && isBlob(value))
    return { $blob: [base64Of(value), value.type, propertyOf(value, 'name')] };
  if (isBoxed(value)) return toNative(value.valueOf());
  refuseIterator(value, key);
  return hashToNative(value, base64Of);
}

/** Returns undefined for what JSON leaves out, such as a function. As in JSON, `toJSON` is honoured. */
export function toNative(
  value: unknown,
  base64Of?: Base64Of,
  key = '',
  isFromToJson = false,
): unknown {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (Object.is(value, -0)) return { $number: '-0' };
      return Number.isFinite(value) ? value : { $number: String(value) };
    case 'bigint':
      return { $bigint: String(value) };
    case 'object': {
      if (value === null) return null;
      if (isDate(value)) return { $date: value.getTime() }; // JSON writes NaN as null
      if (isUint8Array(value)) return { $bytes: toBase64(value) };
      const toJson = 'toJSON' in value && value.toJSON;
      return typeof toJson === 'function' && !isFromToJson
        ? toNative(toJson.call(value, key), base64Of, key, true)
        : objectToNative(value, base64Of, key);
    }
    default:
      return undefined;
  }
}
