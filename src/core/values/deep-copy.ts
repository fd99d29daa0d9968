/** The one deep copy (deep clone), for defaults, undo steps and schemas. */

import { MAX_DEPTH } from './limits.js';
import { isObjectPrototype } from './realms.js';
import {
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isSetOrMap,
  isTypedArray,
} from './type-guards.js';

export interface CopyOptions {
  /** Also copies subclasses of Array, Date, Set and Map, at the cost of what they add. */
  readonly subclasses?: boolean;
}

interface Copying extends CopyOptions {
  /** The copy of each object met so far. Kept only for a value that may be cyclic. */
  readonly copies?: Map<object, object>;
}

/** Thrown to start again with cycle detection. */
class MaybeCyclic {}

/** Whether `deepCopy` copies this value. It shares other objects, which may have private state. */
export function isCopyable(value: unknown): value is object {
  if (!isObject(value)) return false;
  if (isPlainObject(value) || isTypedArray(value)) return true;
  // A subclass has one more prototype between its instances and `Object.prototype`.
  const isBuiltIn = Array.isArray(value) || isDate(value) || isSetOrMap(value);
  return isBuiltIn && isObjectPrototype(Object.getPrototypeOf(Object.getPrototypeOf(value)));
}

function copyValue(value: unknown, depth: number, state: Copying): unknown {
  if (!isObject(value)) return value;
  const prototype: object | null = Object.getPrototypeOf(value);
  const isPlain = prototype === null || isObjectPrototype(prototype);
  if (!(isPlain || state.subclasses || isCopyable(value))) return value;
  const { copies } = state;
  if (copies?.has(value)) return copies.get(value);
  if (!copies && depth > MAX_DEPTH) throw new MaybeCyclic();

  if (Array.isArray(value)) {
    const copy: unknown[] = value.slice();
    copies?.set(value, copy);
    for (let index = 0; index < copy.length; index++) {
      if (isObject(copy[index])) copy[index] = copyValue(copy[index], depth + 1, state);
    }
    return copy;
  }
  if (isPlain) {
    // Spreading keeps a `__proto__` key as an own property, so there is no prototype pollution.
    const copy: typeof value = prototype ? { ...value } : { __proto__: null, ...value };
    copies?.set(value, copy);
    for (const key of Object.keys(copy)) {
      if (isObject(copy[key])) copy[key] = copyValue(copy[key], depth + 1, state);
    }
    return copy;
  }
  if (isSet(value)) {
    const copy = new Set();
    copies?.set(value, copy);
    for (const item of value) copy.add(copyValue(item, depth + 1, state));
    return copy;
  }
  if (isMap(value)) {
    const copy = new Map();
    copies?.set(value, copy);
    for (const [key, item] of value)
      copy.set(copyValue(key, depth + 1, state), copyValue(item, depth + 1, state));
    return copy;
  }
  if (isDate(value)) return new Date(value);
  // All typed arrays share this method. A Buffer's own `slice` would share its memory.
  return isTypedArray(value) ? Uint8Array.prototype.slice.call(value) : value;
}

const NO_OPTIONS: CopyOptions = {};

/**
 * Copies arrays, plain and null-prototype objects, dates, sets, maps and typed arrays. Unlike
 * `structuredClone`, it shares functions and class instances, and is fast for small values.
 * An object that occurs twice is copied twice, unless the value is cyclic.
 */
export function deepCopy<TValue>(value: TValue, options: CopyOptions = NO_OPTIONS): TValue {
  // The casts hold because each part is replaced by one of its own kind.
  try {
    return copyValue(value, 0, options) as TValue;
  } catch (error) {
    if (!(error instanceof MaybeCyclic)) throw error;
    return copyValue(value, 0, { ...options, copies: new Map() }) as TValue;
  }
}
