/** Splits a schema into its alternatives, each without a union, for comparing. */
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import {
  branchesOf,
  flattenUnion,
  ownValue,
  resolve,
  typeOf,
} from '../../manifest/schema-reading.js';
import { isSame, valuesOf } from './constraints.js';

export interface Shape {
  readonly schema: JsonSchema;
  /** The schema that holds its `$defs`. */
  readonly root: JsonSchema;
}

/** Stops the infinite recursion of a union that refers to itself. */
const MAX_NESTING = 8;

const ANNOTATIONS = /^(description|title|examples|\$defs|default|x-(default|options|nullish))$/;

function typeOfValue(value: Json): string {
  if (value === null || Array.isArray(value)) return value ? 'array' : 'null';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

const nullIfNullish = (schema: JsonSchema): JsonSchema[] =>
  schema['x-nullish'] ? [{ type: 'null' }] : [];

/** An enum without a type becomes one typed schema for each value, and `never` becomes none. */
function splitByValue(schema: JsonSchema): JsonSchema[] {
  const values = schema.type === undefined ? valuesOf(schema) : undefined;
  const typed = values?.map((value) => ({ ...schema, type: typeOfValue(value), enum: [value] }));
  return typed ?? (typeOf(schema) === 'never' ? [] : [schema]);
}

/** A union's own constraints apply to each member. Where both use a keyword, both must hold. */
function distributeConstraints(members: JsonSchema[], union: JsonSchema): JsonSchema[] {
  const { anyOf, oneOf, ...siblings } = union;
  const shared = Object.fromEntries(
    Object.entries(branchesOf(union) ? siblings : {}).filter(
      ([keyword]) => !ANNOTATIONS.test(keyword),
    ),
  );
  return members.map((member) =>
    Object.keys(shared).some((keyword) => keyword in member)
      ? { allOf: [member, shared] }
      : { ...shared, ...member },
  );
}

function membersOf({ schema, root }: Shape): Shape[] {
  return flattenUnion(schema, {
    prepare: (one) => resolve(one, root),
    stopsAt: (_, depth) => depth >= MAX_NESTING,
    leaf: (one) => [...splitByValue(one), ...nullIfNullish(one)],
    join: (members, union) => [...distributeConstraints(members, union), ...nullIfNullish(union)],
  }).map((member) => ({ schema: member, root }));
}

const known = new WeakMap<JsonSchema, Shape[]>();

/** Memoized, because a comparison detects cycles by the identity of these objects. */
export function shapesOf({ schema, root }: Shape): Shape[] {
  const shapes = known.get(schema) ?? membersOf({ schema, root });
  known.set(schema, shapes);
  return shapes;
}

/** Whether the first type is a subtype of the second. */
export function isSubtype(inner: JsonSchema, outer: JsonSchema): boolean {
  const [own, other] = [typeOf(inner), typeOf(outer)];
  return own === other || other === 'any' || (own === 'integer' && other === 'number');
}

/**
 * Whether two shapes may be versions of one option of a union: related types, and no conflicting
 * discriminator.
 */
export function areCounterparts({ schema: left }: Shape, { schema: right }: Shape): boolean {
  const clashes = ([key, { const: tag }]: [string, JsonSchema]): boolean => {
    const other = ownValue(right.properties, key)?.const;
    return tag !== undefined && other !== undefined && !isSame(tag, other);
  };
  return (
    (isSubtype(left, right) || isSubtype(right, left)) &&
    !Object.entries(left.properties ?? {}).some(clashes)
  );
}
