/** A value of the right shape with nothing filled in, for a form or a curl command that has no example. */
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import { listedValues, presentShapes, restOf, typeOf } from '../../manifest/schema-reading.js';

/** Once a skeleton has this many values, its other objects and arrays stay empty. Shared types could make it huge. */
const MAX_VALUES = 50;

/** A union takes its first option, and an array gets one element. Each string is `text`. */
export function skeletonOf(
  start: JsonSchema,
  root: JsonSchema,
  keys: 'required' | 'all',
  text = '',
): Json {
  const open = new Set<JsonSchema>();
  let count = 0;

  function partsOf(shape: JsonSchema): Json {
    if (shape.type === 'array') {
      const rest = restOf(shape);
      return (shape.prefixItems ?? (rest && !open.has(rest) ? [rest] : [])).map(blankOf);
    }
    const shown = Object.entries(shape.properties ?? {}).filter(
      ([name, key]) =>
        shape.required?.includes(name) ||
        (keys === 'all' && !open.has(key) && typeOf(key) !== 'never'),
    );
    return Object.fromEntries(shown.map(([name, key]) => [name, blankOf(key)]));
  }

  function blankOf(schema: JsonSchema): Json {
    count++;
    const [shape = {}] = presentShapes(schema, root);
    const [given] = shape.default === undefined ? (listedValues(shape) ?? []) : [shape.default];
    if (given !== undefined) return given;
    if (shape.type === 'string') return text;
    if (shape.type === 'boolean') return false;
    if (shape.type === 'number' || shape.type === 'integer') return shape.minimum ?? 0;
    if (shape.type !== 'array' && shape.type !== 'object') return null;
    if (open.has(schema) || count > MAX_VALUES) return shape.type === 'array' ? [] : {};
    open.add(schema);
    const parts = partsOf(shape);
    open.delete(schema);
    return parts;
  }

  return blankOf(start);
}
