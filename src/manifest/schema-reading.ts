/** Questions that front ends ask of a JSON Schema. */
import type { JsonSchema } from './manifest.types.js';

/** A chain of references that is longer than this goes round in a circle. */
const MAX_HOPS = 32;

/** The schema with its reference followed, its own keywords winning. `root` holds the `$defs`. */
export function resolve(schema: JsonSchema, root: JsonSchema): JsonSchema {
  let resolved = schema;
  for (let hops = 0; resolved.$ref !== undefined; hops++) {
    const { $ref, ...own } = resolved;
    const target = $ref === '#' ? root : ownValue(root.$defs, $ref.replace('#/$defs/', ''));
    resolved = hops < MAX_HOPS ? { ...target, ...own } : own;
  }
  return resolved;
}

/** A value of a record whose keys come from outside, and may be `constructor` or the like. */
export function ownValue<TValue>(
  record: Readonly<Record<string, TValue>> | undefined,
  key: string,
): TValue | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** The options of a union, if the schema is one. */
export function optionsOf(schema: JsonSchema): JsonSchema[] | undefined {
  const { anyOf, oneOf, type } = schema;
  return (
    anyOf ??
    oneOf ??
    (Array.isArray(type) ? type.map((one) => ({ ...schema, type: one })) : undefined)
  );
}

/** Far more than a real union has, and it ends one that refers to itself. */
const MAX_ALTERNATIVES = 1000;

const flattened = new WeakMap<JsonSchema, JsonSchema[]>();

function intersection({ allOf, ...own }: JsonSchema, root: JsonSchema): JsonSchema {
  if (!allOf) return own;
  const parts = [own, ...allOf.map((part) => resolve(part, root))];
  const keys = parts.flatMap(({ properties = {} }) => Object.entries(properties));
  return Object.assign({}, ...parts, keys.length > 0 && { properties: Object.fromEntries(keys) });
}

/** The shapes that a value may have, with references followed and unions spread out. */
export function alternativesOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  const known = flattened.get(schema);
  if (known) return known;
  const found: JsonSchema[] = [];
  const pending = [schema];
  for (let step = 0; pending.length > 0 && step < MAX_ALTERNATIVES; step++) {
    const next = intersection(resolve(pending.pop() ?? {}, root), root);
    const options = optionsOf(next);
    if (options) pending.push(...options.slice(0, MAX_ALTERNATIVES).reverse());
    else found.push(next);
  }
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

/** The shapes of a value that is there. */
export function presentShapes(schema: JsonSchema | undefined, root: JsonSchema): JsonSchema[] {
  const all = schema ? alternativesOf(schema, root) : [{}];
  return all.filter((one) => !['null', 'undefined'].includes(typeOf(one)));
}

/** The same for the elements of an array. */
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

/** The values allowed, if the schema lists them. */
export function choicesOf(schema: JsonSchema): JsonSchema['enum'] {
  if (schema.const !== undefined) return [schema.const];
  const options = optionsOf(schema)?.filter((option) => option.type !== 'null');
  const lists = options?.map(choicesOf);
  return (
    schema.enum ??
    (lists?.length && lists.every(Boolean) ? lists.flatMap((list) => list ?? []) : undefined)
  );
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
