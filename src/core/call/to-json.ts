/** Validation makes plain copies, which would lose a `toJSON` and so show what it hides. */
import { MAX_DEPTH } from '../values/limits.js';
import { isHash, isObject, isSetOrMap } from '../values/type-guards.js';

const listOf = (value: unknown): unknown[] | undefined =>
  Array.isArray(value) || isSetOrMap(value) ? [...value] : undefined;

function jsonFormOf(value: unknown): unknown {
  return isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;
}

/**
 * The part of `copy`, made by validation from `original`, that `shown` shows of that original.
 * So the spec still strips keys, and keeps those that it added.
 */
function restrict(copy: unknown, original: unknown, shown: unknown): unknown {
  if (Object.is(original, shown)) return copy;
  if (isHash(copy) && isObject(original) && isHash(shown)) {
    const keys = Object.keys(copy).filter((key) => key in shown || !(key in original));
    const entries = keys.map((key) => [
      key,
      key in shown ? restrict(copy[key], original[key], shown[key]) : copy[key],
    ]);
    return Object.fromEntries(entries);
  }
  const [copies, originals] = [listOf(copy), listOf(original)];
  if (!copies || !Array.isArray(shown)) return shown;
  return shown
    .slice(0, copies.length)
    .map((item, index) => restrict(copies[index], originals?.[index], item));
}

/** Gives each copy in a validated result a hidden `toJSON`, where its original had one. */
export function keepToJson(copy: unknown, original: unknown, depth = 0): void {
  if (!isObject(copy) || !isObject(original) || copy === original || depth > MAX_DEPTH) return;
  const prototype: unknown = Object.getPrototypeOf(copy);
  if (typeof original.toJSON === 'function' && (isHash(copy) || Array.isArray(copy))) {
    // An instance that a transformation made decides its own JSON.
    if (prototype === Object.prototype || prototype === Array.prototype) {
      const toJSON = (): unknown => restrict(copy, original, jsonFormOf(original));
      Reflect.defineProperty(copy, 'toJSON', {
        value: toJSON,
        configurable: true,
        enumerable: false,
      });
    }
  }
  if (Array.isArray(copy)) {
    for (let index = 0; index < copy.length; index++)
      keepToJson(copy[index], original[index], depth + 1);
  } else if (prototype !== Object.prototype && isSetOrMap(copy)) {
    keepToJson([...copy], listOf(original), depth + 1);
  } else {
    for (const key in copy) {
      const part = copy[key];
      if (typeof part === 'object') keepToJson(part, original[key], depth + 1);
    }
  }
}
