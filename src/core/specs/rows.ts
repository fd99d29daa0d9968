import { TYPE_TESTS } from './rule-table.js';

/** The value in one column of a row of any shape. */
export function cellOf(row: unknown, name: string, index: number): unknown {
  if (Array.isArray(row)) return row[index];
  if (TYPE_TESTS.hash(row)) return Object.hasOwn(Object(row), name) ? Object(row)[name] : undefined;
  return index === 0 ? row : undefined;
}
