import {
  isBlob,
  isDate,
  isObject,
  isSetOrMap,
  isUint8Array,
} from '../../core/values/type-guards.js';

export type Leaf = [path: (string | number)[], value: number | Date | Blob];

/** What JSON would lose, each with its path: files, and the numbers and dates that would become `null`. */
export function findUnwritable(value: unknown, path: Leaf[0] = [], found: Leaf[] = []): Leaf[] {
  if (typeof value === 'number' || isDate(value)) {
    if (!Number.isFinite(+value)) found.push([[...path], value]);
  } else if (isBlob(value)) {
    found.push([[...path], value]);
  } else if (isObject(value) && !isUint8Array(value)) {
    const isList = Array.isArray(value) || isSetOrMap(value);
    for (const [key, item] of isList ? [...value].entries() : Object.entries(value)) {
      path.push(key);
      findUnwritable(item, path, found);
      path.pop();
    }
  }
  return found;
}
