/** The one walk over a value beside its JSON Schema. Decoding and finding secrets are visitors of it. */

import { MAX_DEPTH } from '../../core/values/limits.js';
import { isHash, isSetOrMap } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../manifest.types.js';
import { alternativesOf, ownValue, restOf } from '../schema-reading.js';

export type Path = readonly (string | number)[];

/** Where the walk is. */
export interface Place {
  /** What the parent declares for this value: one schema for each shape that the parent may have. */
  readonly schemas: readonly JsonSchema[];
  /** The shapes that the value may have, with references followed and unions spread out. */
  readonly shapes: readonly JsonSchema[];
  /** The keys that lead here. The walk reuses the list, so copy it to keep it. */
  readonly path: Path;
}

/**
 * Visits each part of a collection, taken to have one of `shapes`, and returns a copy made of what
 * the visits returned. A set or a map is visited, and returned, as the list that JSON has for it.
 * Any other value comes back as it is.
 */
export type Descend = (value: unknown, shapes: readonly JsonSchema[]) => unknown;

/** Returns what stands in the value's place in the copy. */
export type Visitor = (value: unknown, place: Place, descend: Descend) => unknown;

const ANYTHING: readonly JsonSchema[] = [{}];

/** What the shapes of a collection declare for one of its keys or indexes. */
export function schemasAt(
  shapes: readonly JsonSchema[],
  key: string | number,
): readonly JsonSchema[] {
  const isIndex = typeof key === 'number';
  const found = new Set<JsonSchema>();
  for (const shape of shapes) {
    if (shape.type !== (isIndex ? 'array' : 'object')) continue;
    const own = isIndex ? shape.prefixItems?.[key] : ownValue(shape.properties, key);
    const schema = own ?? restOf(shape);
    if (schema) found.add(schema);
  }
  return found.size > 0 ? [...found] : ANYTHING;
}

/** `root` holds the `$defs`. What lies deeper than validation goes is given to `beyond`, and not visited. */
export function walk(
  value: unknown,
  schema: JsonSchema,
  root: JsonSchema,
  visit: Visitor,
  beyond: (part: unknown) => unknown = (part) => part,
): unknown {
  const path: (string | number)[] = [];

  function enter(part: unknown, schemas: readonly JsonSchema[]): unknown {
    if (path.length > MAX_DEPTH) return beyond(part);
    const [only] = schemas;
    const shapes =
      only && schemas.length === 1
        ? alternativesOf(only, root)
        : schemas.flatMap((one) => alternativesOf(one, root));
    return visit(part, { schemas, shapes, path }, descend);
  }

  const descend: Descend = (collection, shapes) => {
    const child = (part: unknown, key: string | number): unknown => {
      path.push(key);
      const result = enter(part, schemasAt(shapes, key));
      path.pop();
      return result;
    };
    if (Array.isArray(collection)) return collection.map(child);
    if (isSetOrMap(collection)) return [...collection].map(child);
    if (!isHash(collection)) return collection;
    // `fromEntries` keeps a key named __proto__ as data, so there is no prototype pollution.
    return Object.fromEntries(
      Object.entries(collection).map(([key, part]) => [key, child(part, key)]),
    );
  };

  return enter(value, [schema]);
}
