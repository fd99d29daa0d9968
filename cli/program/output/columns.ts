/** Lays rows out under named columns. */
import type { Json, JsonSchema } from '../../../src/manifest/manifest.types.js';
import { alternativesOf, ownValue, restOf } from '../../../src/manifest/schema-reading.js';

export function isScalar(value: Json): value is string | number | boolean | null {
  return typeof value !== 'object' || value === null;
}

/** A hash or an array with only scalars in it. */
export const isFlat = (value: Json): boolean =>
  !isScalar(value) && Object.values<Json>(value).every(isScalar);

/** The columns of a `table()`, if the result is one. */
export function tableColumns(returns: JsonSchema = {}): string[] | undefined {
  return alternativesOf(returns, returns).find((shape) => shape['x-table'])?.['x-table']?.columns;
}

/** The keys that a result declares for itself or for its rows, in order. */
export function declaredColumns(returns: JsonSchema = {}): string[] {
  const shapes = alternativesOf(returns, returns);
  const rows = shapes.flatMap((shape) =>
    shape.type === 'array' ? alternativesOf(restOf(shape) ?? {}, returns) : shape,
  );
  return (
    tableColumns(returns) ?? [
      ...new Set(rows.flatMap(({ properties = {} }) => Object.keys(properties))),
    ]
  );
}

/** The declared columns, then the other keys of the rows in the order met. */
export function columnsOf(rows: readonly Json[], declared: readonly string[]): string[] {
  const keys = rows.flatMap((row) => (isScalar(row) || Array.isArray(row) ? [] : Object.keys(row)));
  return [...new Set([...declared, ...keys])];
}

export function cellsOf(row: Json, columns: readonly string[]): Json[] {
  if (Array.isArray(row)) return row;
  return isScalar(row) ? [row] : columns.map((name) => ownValue<Json>(row, name) ?? null);
}
