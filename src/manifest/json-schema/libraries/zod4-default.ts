/** Tells a Zod 4 default that is a value from one that a function makes. */

import type { Zod4Definition } from '../../../core/specs/libraries/zod4.js';
import { isPromise } from '../../../core/values/type-guards.js';
import { COMPUTED } from './keywords.js';

const known = new WeakMap<Zod4Definition, unknown>();

/**
 * Zod hides both kinds behind one getter, and comparing two results would publish
 * `() => process.env.TOKEN`. The only trace of a value is that the getter copies it with
 * `shallowClone`, which calls `Array.isArray`. So that is watched for the length of one read.
 * Whatever is not seen to be a value, as in a minified bundle, counts as computed.
 */
function readDefault(def: Zod4Definition): unknown {
  const { isArray } = Array;
  let stack: string | undefined;
  const watch = (value: unknown): boolean => {
    stack ??= String(new Error().stack);
    return isArray(value);
  };
  let value: unknown;
  try {
    Reflect.set(Array, 'isArray', watch);
    value = def.defaultValue;
  } catch {
    return COMPUTED;
  } finally {
    Reflect.set(Array, 'isArray', isArray);
  }
  if (isPromise(value)) value.catch(() => {});
  return /shallowClone.*\n.*defaultValue.*\n.*readDefault/.test(stack ?? '') ? value : COMPUTED;
}

/** The value of `.default()`, `.prefault()` or `.catch()`, or `COMPUTED`. */
export function defaultOf(def: Zod4Definition): unknown {
  const { catchValue } = def;
  if (typeof catchValue === 'function')
    return '~constantCatch' in catchValue ? catchValue() : COMPUTED;
  if (!known.has(def)) known.set(def, readDefault(def));
  return known.get(def);
}
