import { isHash } from '../values/type-guards.js';

/** The value in one column of a row of any shape. */
export function cellOf(row: unknown, name: string, index: number): unknown {
  if (Array.isArray(row)) return row[index];
  if (isHash(row)) return Object.hasOwn(row, name) ? row[name] : undefined;
  return index === 0 ? row : undefined;
}
