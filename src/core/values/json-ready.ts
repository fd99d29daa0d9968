/**
 * `JSON.stringify` is several times as fast on plain data, with no replacer and no `toJSON` to call.
 * A value is made ready for that by writing its dates as text, in a copy of the parts that hold them.
 */
import { isoOf } from './iso-date.js';
import { isObject } from './type-guards.js';

/** Stands for a value that needs the replacer, as one with a bigint, a set or a `toJSON` does. */
export const NOT_PLAIN: unique symbol = Symbol('not plain');

/** Gives a value that `JSON.stringify` alone writes rightly, or `NOT_PLAIN`. */
export type MakeReady = (value: unknown) => unknown;

/** It also ends the walk of a value that contains itself. */
const MAX_DEPTH = 32;

function readyList(list: readonly unknown[], depth: number): unknown {
  let copy: unknown[] | undefined;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    if (typeof item !== 'object' && typeof item !== 'bigint') continue;
    const ready = jsonReady(item, depth);
    if (ready === NOT_PLAIN) return ready;
    if (ready === item) continue;
    copy ??= Array.from(list);
    copy[index] = ready;
  }
  return copy ?? list;
}

function readyHash(hash: Record<string, unknown>, depth: number): unknown {
  let copy: Record<string, unknown> | undefined;
  for (const key in hash) {
    const part = hash[key];
    if (typeof part !== 'object' && typeof part !== 'bigint') continue;
    const ready = jsonReady(part, depth);
    if (ready === NOT_PLAIN) return ready;
    if (ready === part || !Object.hasOwn(hash, key)) continue;
    copy ??= { ...hash };
    copy[key] = ready;
  }
  return copy ?? hash;
}

/** The `MakeReady` for any value. `compile/emit-json.ts` generates a faster one from a spec. */
export function jsonReady(value: unknown, depth = MAX_DEPTH): unknown {
  if (!isObject(value)) return typeof value === 'bigint' ? NOT_PLAIN : value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Date.prototype)
    return value.toJSON === Date.prototype.toJSON ? isoOf(value as unknown as Date) : NOT_PLAIN; // by its prototype
  if (depth === 0 || value.toJSON !== undefined) return NOT_PLAIN;
  if (Array.isArray(value)) return readyList(value, depth - 1);
  return prototype === Object.prototype ? readyHash(value, depth - 1) : NOT_PLAIN;
}
