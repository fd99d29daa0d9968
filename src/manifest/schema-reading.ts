/** Reads a JSON Schema: references, unions, types and choices. */
import type { JsonSchema } from './manifest.types.js';

/** A longer chain of `$ref`s is treated as circular. */
const MAX_HOPS = 32;

/** Follows `$ref`. The schema's own keywords override the target's. `root` holds the `$defs`. */
export function resolve(schema: JsonSchema, root: JsonSchema): JsonSchema {
  let resolved = schema;
  for (let hops = 0; resolved.$ref !== undefined; hops++) {
    const { $ref, ...own } = resolved;
    const target = $ref === '#' ? root : ownValue(root.$defs, $ref.replace('#/$defs/', ''));
    resolved = hops < MAX_HOPS ? { ...target, ...own } : own;
  }
  return resolved;
}

/** Reads an own property only, since an untrusted key such as `constructor` would reach the prototype. */
export function ownValue<TValue>(
  record: Readonly<Record<string, TValue>> | undefined,
  key: string,
): TValue | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** The options that a union lists under `anyOf` or `oneOf`. */
export function branchesOf({ anyOf, oneOf }: JsonSchema): JsonSchema[] | undefined {
  return anyOf ?? oneOf;
}

/** The direct options of a union, which may also be a list of types. Undefined for any other schema. */
export function optionsOf(schema: JsonSchema): JsonSchema[] | undefined {
  const { type } = schema;
  return (
    branchesOf(schema) ??
    (Array.isArray(type) ? type.map((one) => ({ ...schema, type: one })) : undefined)
  );
}

export interface Flattening {
  /** Prepares each schema before it is looked at, such as by following its reference. */
  readonly prepare?: (schema: JsonSchema) => JsonSchema;
  /** Whether to keep a schema whole, even if it is a union. */
  readonly stopsAt?: (schema: JsonSchema, depth: number) => boolean;
  /** What a schema that is not split contributes. By default, itself. */
  readonly leaf?: (schema: JsonSchema) => JsonSchema[];
  /** What a union contributes, given its flattened members. By default, those members. */
  readonly join?: (members: JsonSchema[], union: JsonSchema) => JsonSchema[];
  /** How many schemas to visit. The rest are left out. */
  readonly maxVisits?: number;
}

/** Flattens nested unions into one list of their members, in order. */
export function flattenUnion(
  start: JsonSchema,
  { prepare, stopsAt, leaf, join, maxVisits = Infinity }: Flattening,
): JsonSchema[] {
  let visits = 0;
  function visit(given: JsonSchema, depth: number): JsonSchema[] {
    visits++;
    const schema = prepare ? prepare(given) : given;
    const options = stopsAt?.(schema, depth) ? undefined : optionsOf(schema);
    if (!options) return leaf ? leaf(schema) : [schema];
    const members: JsonSchema[] = [];
    for (const option of options) {
      if (visits >= maxVisits) break;
      for (const member of visit(option, depth + 1)) members.push(member);
    }
    return join ? join(members, schema) : members;
  }
  return visit(start, 0);
}

/** Far more than a real union has. The limit ends the walk of a union that refers to itself. */
const MAX_ALTERNATIVES = 1000;

const flattened = new WeakMap<JsonSchema, JsonSchema[]>();

function mergeAllOf({ allOf, ...own }: JsonSchema, root: JsonSchema): JsonSchema {
  if (!allOf) return own;
  const parts = [own, ...allOf.map((part) => resolve(part, root))];
  const keys = parts.flatMap(({ properties = {} }) => Object.entries(properties));
  return Object.assign({}, ...parts, keys.length > 0 && { properties: Object.fromEntries(keys) });
}

/** The alternatives of a schema, with references resolved, `allOf` merged and unions flattened. */
export function alternativesOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  const known = flattened.get(schema);
  if (known) return known;
  const found = flattenUnion(schema, {
    prepare: (one) => mergeAllOf(resolve(one, root), root),
    maxVisits: MAX_ALTERNATIVES,
  });
  flattened.set(schema, found);
  return found;
}

/** The type in mcbain's words: `hash` for an object, `date` for a date, `any` for none. */
export function typeOf(schema: JsonSchema): string {
  const type = schema['x-type'] ?? schema.type;
  if (typeof type === 'string') return type === 'object' ? 'hash' : type;
  return schema.not && Object.keys(schema.not).length === 0 ? 'never' : 'any';
}

/** The schema of an array's elements, or of a hash's unnamed keys, if it has one. */
export function restOf(schema: JsonSchema): JsonSchema | undefined {
  const rest = schema.type === 'array' ? schema.items : schema.additionalProperties;
  return typeof rest === 'object' ? rest : undefined;
}

/** Whether a schema describes something other than `null` or `undefined`. */
export function isPresent(schema: JsonSchema): boolean {
  return !['null', 'undefined'].includes(typeOf(schema));
}

/** The alternatives of a schema, without `null` and `undefined`. */
export function presentShapes(schema: JsonSchema | undefined, root: JsonSchema): JsonSchema[] {
  const all = schema ? alternativesOf(schema, root) : [{}];
  return all.filter(isPresent);
}

/** The alternatives of an array's elements, without `null` and `undefined`. */
export function elementShapes({
  schema,
  root,
}: {
  schema: JsonSchema;
  root: JsonSchema;
}): JsonSchema[] {
  const lists = presentShapes(schema, root).filter(({ type }) => type === 'array');
  return lists.flatMap((list) => presentShapes(restOf(list), root));
}

/** The values that a schema itself lists, with `const` or `enum`. */
export function listedValues(schema: JsonSchema): JsonSchema['enum'] {
  return schema.const === undefined ? schema.enum : [schema.const];
}

const CHOICES: Flattening = {
  stopsAt: (schema, depth) =>
    listedValues(schema) !== undefined || (depth > 0 && schema.type === 'null'),
  join(members) {
    const present = members.filter(({ type }) => type !== 'null');
    return present.length > 0 ? present : [{}];
  },
};

/** The allowed values, if the schema lists them, or every option of its union but `null` does. */
export function choicesOf(schema: JsonSchema): JsonSchema['enum'] {
  const lists = flattenUnion(schema, CHOICES).map(listedValues);
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

/** A copy of a schema with each reference changed. */
export function rewriteRefs(schema: JsonSchema, rewrite: (ref: string) => string): JsonSchema {
  return JSON.parse(JSON.stringify(schema), (key, value) =>
    key === '$ref' && typeof value === 'string' ? rewrite(value) : value,
  );
}

/** Whether a schema, or any schema inside it, passes a test. */
export function anywhere(part: unknown, test: (schema: JsonSchema) => unknown): boolean {
  if (typeof part !== 'object' || part === null) return false;
  return Boolean(test(part)) || Object.values(part).some((inner) => anywhere(inner, test));
}
