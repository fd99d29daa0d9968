/** The parameters and nested keys that can be given as options. */
import type { JsonSchema, OptionsManifest } from '../manifest/manifest.types.js';
import {
  choicesOf,
  elementShapes,
  presentShapes,
  resolve,
  restOf,
  typeOf,
} from '../manifest/schema-reading.js';
import { bytesKindOf } from '../manifest/values/bytes.js';

/** How often an option may be given, and what each time adds. */
export type Shape = 'flag' | 'scalar' | 'list' | 'hash';

export interface Field extends OptionsManifest {
  /** The keys that lead to it. `null` stands for an element of an array. */
  readonly steps: readonly (string | null)[];
  /** `steps` without the array elements. */
  readonly keys: readonly string[];
  readonly schema: JsonSchema;
  readonly root: JsonSchema;
  readonly shape: Shape;
  readonly required: boolean;
}

/** Keys beyond these limits get no option of their own, and are given as JSON. */
const MAX_KEY_DEPTH = 4;
const MAX_FIELDS = 1000;

function shapeOf(schema: JsonSchema, root: JsonSchema): Shape {
  const types = new Set(presentShapes(schema, root).map(({ type }) => type));
  if (types.size !== 1) return 'scalar';
  return types.has('boolean')
    ? 'flag'
    : types.has('array')
      ? 'list'
      : types.has('object')
        ? 'hash'
        : 'scalar';
}

/**
 * Whether its option takes a path: it is a file or bytes, or a list or a record of nothing else.
 * Where text would do too, text stays text, so that no file is read by surprise.
 */
export function takesFiles({ schema, root }: Field): boolean {
  const shapes = presentShapes(schema, root).flatMap((shape) =>
    restOf(shape) && !shape.prefixItems && Object.keys(shape.properties ?? {}).length === 0
      ? presentShapes(restOf(shape), root)
      : [shape],
  );
  return shapes.length > 0 && shapes.every(bytesKindOf);
}

/** Whether it is a flag that refuses `false`. */
export function isOnlyTrue({ schema, root }: Field): boolean {
  return presentShapes(schema, root).every(
    (shape) =>
      choicesOf(shape, root)?.includes(false) === false ||
      shape['x-rules']?.some(({ rule }) => rule.startsWith('is_true')),
  );
}

/** One schema for a key that several options of a union have. The first option's settings win. */
function eitherOf(schemas: readonly JsonSchema[], root: JsonSchema): JsonSchema {
  const anyOf = schemas.map((schema) => resolve(schema, root));
  const [only] = anyOf;
  if (only && anyOf.length === 1) return only;
  const options: OptionsManifest = {};
  for (const own of anyOf.toReversed()) Object.assign(options, own['x-options']);
  return { 'x-options': options, anyOf };
}

/** The objects whose keys are the fields under this one. */
export function hashesOf(field: Field): JsonSchema[] {
  if (field.shape === 'scalar') return [];
  return field.shape === 'list' ? elementShapes(field) : presentShapes(field.schema, field.root);
}

function keysInside(parent: Field): Field[] {
  const { root, shape } = parent;
  if (parent.keys.length === MAX_KEY_DEPTH) return [];
  const hashes = hashesOf(parent);
  const versions = new Map<string, JsonSchema[]>();
  for (const [key, own] of hashes.flatMap(({ properties = {} }) => Object.entries(properties))) {
    const earlier = versions.get(key) ?? [];
    versions.set(key, earlier);
    earlier.push(own);
  }
  return Array.from(versions, ([key, all]) => [key, eitherOf(all, root)] as const)
    .filter(([key, schema]) => key !== '__proto__' && typeOf(schema) !== 'never')
    .map(([key, schema]) => ({
      ...(parent.secret && { secret: true }),
      ...(parent.unreadable && { unreadable: parent.unreadable }),
      ...(parent.hidden && { hidden: true }),
      ...(parent.group && { group: parent.group }),
      ...schema['x-options'],
      steps: [...parent.steps, ...(shape === 'list' ? [null] : []), key],
      keys: [...parent.keys, key],
      schema,
      root,
      shape: shapeOf(schema, root),
      required:
        parent.required &&
        shape === 'hash' &&
        hashes.every(({ required }) => required?.includes(key)),
    }));
}

/** The parameters first, then their keys, level by level. */
export function fieldsOf(root: JsonSchema): Field[] {
  const fields = keysInside({
    steps: [],
    keys: [],
    schema: root,
    root,
    shape: 'hash',
    required: true,
  });
  for (const field of fields) {
    if (fields.length < MAX_FIELDS) fields.push(...keysInside(field).slice(0, MAX_FIELDS));
  }
  return fields;
}
