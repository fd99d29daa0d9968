/** Narrows values of unknown type. */
import { propertyOf } from '../errors/thrown.js';

/** Any object, arrays and instances too. Its properties stay unknown. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/** What the rule `hash` accepts: an object that is no array, date, map or other built-in. */
export function isHash(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof propertyOf(value, Symbol.asyncIterator) === 'function';
}

export function isAsyncFunction(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object AsyncFunction]';
}

/** A `Blob` or a `File`. Naming either class would make Node load it. */
export function isBlob(value: unknown): value is Blob {
  const tag = propertyOf(value, Symbol.toStringTag);
  return tag === 'Blob' || tag === 'File';
}

export function isIterator(value: object): boolean {
  const isIterable = Symbol.iterator in value || Symbol.asyncIterator in value;
  return 'next' in value && isIterable && Object.keys(value).length === 0;
}
