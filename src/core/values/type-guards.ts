/** Narrows values of unknown type, whichever realm made them. */
import { hasForeignClass, hasForeignSlots, isObjectPrototype } from './realms.js';

/** Any object, arrays and instances too. Its properties stay unknown. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/** What the rule `hash` accepts: an object that is no array, date, map or other built-in. */
export function isHash(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  const iterable = value as Partial<AsyncIterable<unknown>> | null | undefined;
  return typeof iterable?.[Symbol.asyncIterator] === 'function';
}

export function isAsyncFunction(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object AsyncFunction]';
}

/** A `Blob` or a `File`. Naming either class would make Node load it. */
export function isBlob(value: unknown): value is Blob {
  if (!isObject(value)) return false;
  const tag = value[Symbol.toStringTag];
  return (tag === 'Blob' || tag === 'File') && typeof value.slice === 'function';
}

export function isIterator(value: object): boolean {
  const isIterable = Symbol.iterator in value || Symbol.asyncIterator in value;
  return 'next' in value && isIterable && Object.keys(value).length === 0;
}

/** An object literal, or an object with no prototype. */
export function isPlainObject(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || isObjectPrototype(prototype);
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || hasForeignSlots(value, 'getTime', Date.prototype.getTime);
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || hasForeignSlots(value, 'add', Set.prototype.has);
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || hasForeignSlots(value, 'get', Map.prototype.has);
}

export function isSetOrMap(value: unknown): value is Set<unknown> | Map<unknown, unknown> {
  return isSet(value) || isMap(value);
}

function readSource(this: unknown): unknown {
  return Reflect.get(RegExp.prototype, 'source', this);
}

export function isRegExp(value: unknown): value is RegExp {
  return value instanceof RegExp || hasForeignSlots(value, 'exec', readSource);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || hasForeignClass(value, 'Error');
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise || hasForeignClass(value, 'Promise');
}

export function isUrl(value: unknown): value is URL {
  return value instanceof URL || hasForeignClass(value, 'URL');
}

/** A number, string or boolean in its wrapper object, such as `new Number(1)`. */
export function isBoxed(value: object): boolean {
  if (value instanceof Number || value instanceof String || value instanceof Boolean) return true;
  return (
    hasForeignSlots(value, 'toFixed', Number.prototype.valueOf) ||
    hasForeignSlots(value, 'charAt', String.prototype.valueOf) ||
    hasForeignClass(value, 'Boolean')
  );
}

/** Of all views of a buffer, only a `DataView` is no typed array. */
export function isTypedArray(value: unknown): boolean {
  return ArrayBuffer.isView(value) && propertyOf(value, Symbol.toStringTag) !== 'DataView';
}

export function isUint8Array(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && propertyOf(value, Symbol.toStringTag) === 'Uint8Array';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  const mayHaveThen = typeof value === 'object' || typeof value === 'function';
  return mayHaveThen && typeof (value as PromiseLike<unknown>)?.then === 'function';
}

/** A property of any value, or undefined if the value is null or undefined. */
export function propertyOf(value: unknown, key: PropertyKey): unknown {
  // The cast only permits the lookup: what comes out stays unknown.
  return (value as Readonly<Record<PropertyKey, unknown>> | null | undefined)?.[key];
}
