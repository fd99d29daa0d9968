/**
 * Serializes parameters as JSON without losing their types. A type that JSON lacks becomes `{
 * "$type": …, "value": … }`.
 */

import {
  isDate,
  isMap,
  isPlainObject,
  isSet,
  isUint8Array,
  propertyOf,
} from '../../../src/core/values/type-guards.js';
import type { Json } from '../../../src/manifest/manifest.types.js';

const tagWithType = ($type: string, value: Json): Json => ({ $type, value });

/** Throws if the value would not round-trip. */
export function pack(value: unknown): Json {
  if (value === undefined) return tagWithType('undefined', null);
  if (typeof value === 'bigint') return tagWithType('bigint', String(value));
  if (typeof value === 'number')
    return Number.isFinite(value) ? value : tagWithType('number', String(value));
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Array.isArray(value)) return Array.from(value, pack);
  if (isDate(value)) return tagWithType('date', value.toISOString());
  if (isSet(value)) return tagWithType('set', pack([...value]));
  if (isMap(value)) return tagWithType('map', pack([...value]));
  if (isUint8Array(value)) return tagWithType('bytes', Buffer.from(value).toString('base64'));
  if (!isPlainObject(value)) throw new Error(`it holds a ${propertyOf(value.constructor, 'name')}`);
  const entries = Object.entries(value);
  return Object.hasOwn(value, '$type')
    ? tagWithType('hash', pack(entries))
    : Object.fromEntries(entries.map(([key, item]) => [key, pack(item)]));
}

const listOf = (value: unknown): never[] => unpack(value) as never[]; // a constructor refuses anything else

const READERS = new Map<unknown, (value: unknown) => unknown>([
  ['undefined', () => undefined],
  ['bigint', (value) => BigInt(String(value))],
  ['number', Number],
  ['date', (value) => new Date(String(value))],
  ['set', (value) => new Set(listOf(value))],
  ['map', (value) => new Map(listOf(value))],
  ['bytes', (value) => Buffer.from(String(value), 'base64')],
  ['hash', (value) => Object.fromEntries(listOf(value))],
]);

export function unpack(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(unpack);
  if (!('$type' in value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpack(item)]));
  const read = READERS.get(value.$type);
  if (!read) throw new Error('unknown type');
  return read(propertyOf(value, 'value'));
}
