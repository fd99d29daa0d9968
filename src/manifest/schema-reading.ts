/** Reads a JSON Schema: references, unions, types and choices. */
import { asKeywords, declaredForm } from './declared-form.js';
import type { Json, JsonSchema } from './manifest.types.js';
import { mapSubschemas, splitAnnotations, subschemasOf } from './subschemas.js';

/** A longer chain of `$ref`s is treated as circular. */
const MAX_HOPS = 32;

/** What a schema's `$ref` points at, if it has one. `root` holds the `$defs`. */
export function targetOf({ $ref }: JsonSchema, root: JsonSchema): JsonSchema | undefined {
  if ($ref === undefined) return undefined;
  const target = $ref === '#' ? root : ownValue(root.$defs, $ref.replace('#/$defs/', ''));
  return target === undefined ? undefined : asKeywords(target);
}

/** The declared form of a schema, with `$ref` followed. Its own keywords override the target's. */
export function resolve(schema: JsonSchema, root: JsonSchema): JsonSchema {
  let resolved = declaredForm(schema);
  for (let hops = 0; resolved.$ref !== undefined; hops++) {
    const { $ref, ...own } = resolved;
    const target = declaredForm((hops < MAX_HOPS && targetOf(resolved, root)) || {});
    resolved = { ...target, ...own };
    if (target['x-options'] && own['x-options'])
      resolved['x-options'] = { ...target['x-options'], ...own['x-options'] };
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

/** The schema with the keywords of each part of its `allOf`, nested ones too. */
function mergeAllOf(schema: JsonSchema, root: JsonSchema): JsonSchema {
  if (!schema.allOf) return schema;
  const parts: JsonSchema[] = [];
  const seen = new Set<JsonSchema[]>();
  function collect({ allOf, ...own }: JsonSchema): void {
    parts.push(own);
    if (!allOf || seen.has(allOf)) return;
    seen.add(allOf);
    for (const part of allOf) collect(resolve(part, root));
  }
  collect(schema);
  const merged: JsonSchema = {};
  const keys = new Map<string, JsonSchema>();
  for (const part of parts) {
    Object.assign(merged, withOptionsOf(merged, part));
    for (const [name, key] of Object.entries(part.properties ?? {}))
      keys.set(name, withOptionsOf(keys.get(name), key));
  }
  return keys.size > 0 ? { ...merged, properties: Object.fromEntries(keys) } : merged;
}

function withOptionsOf(other: JsonSchema | undefined, schema: JsonSchema): JsonSchema {
  const options = other?.['x-options'];
  return options ? { ...schema, 'x-options': { ...options, ...schema['x-options'] } } : schema;
}

const SECRET: JsonSchema = { 'x-options': { secret: true } };

const flattened = new WeakMap<JsonSchema, JsonSchema[]>();

/**
 * The alternatives of a schema, in order, with references resolved, `allOf` merged and unions
 * flattened. What is reached twice is listed once. The members of a secret union are secret.
 */
export function alternativesOf(start: JsonSchema, root: JsonSchema): JsonSchema[] {
  const known = flattened.get(asKeywords(start));
  if (known) return known;
  const found: JsonSchema[] = [];
  const [seenOpenly, seenAsSecret] = [new Set<unknown>(), new Set<unknown>()];
  function visit(given: JsonSchema, isInSecret: boolean, isPreprocessed?: true): void {
    const own = mergeAllOf(resolve(given, root), root);
    const schema = isPreprocessed ? { ...own, 'x-preprocess': isPreprocessed } : own;
    const isSecret = isInSecret || Boolean(schema['x-options']?.secret);
    const seen = isSecret ? seenAsSecret : seenOpenly;
    const identity = branchesOf(schema) ?? (isBareRef(given) ? given.$ref : given);
    if (seen.has(identity)) return;
    seen.add(identity);
    const options = optionsOf(schema);
    if (!options) found.push(isInSecret ? withOptionsOf(SECRET, schema) : schema);
    for (const option of options ?? []) visit(option, isSecret, schema['x-preprocess']);
  }
  visit(start, false);
  flattened.set(asKeywords(start), found);
  return found;
}

/** Whether a schema is a `$ref` with at most annotations beside it. */
export function isBareRef(schema: JsonSchema): boolean {
  return schema.$ref !== undefined && Object.keys(splitAnnotations(schema)[1]).length === 1;
}

/** The type in mcbain's words: `hash` for an object, `date` for a date, `any` for none. */
export function typeOf(given: JsonSchema): string {
  const schema = declaredForm(given);
  const type = schema['x-type'] ?? schema.type;
  if (typeof type === 'string') return type === 'object' ? 'hash' : type;
  return schema.not && Object.keys(schema.not).length === 0 ? 'never' : 'any';
}

/** The schema of an array's elements, or of a hash's unnamed keys, if it has one. */
export function restOf(given: JsonSchema): JsonSchema | undefined {
  const schema = declaredForm(given);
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

/** Whether a function of the author's reads a value of this shape first. */
export const preprocesses = (shape: JsonSchema): boolean => shape['x-preprocess'] === true;

/** Whether a function of the author's reads every value first, as with `z.preprocess`. */
export function isPreprocessed(schema: JsonSchema, root: JsonSchema): boolean {
  const shapes = presentShapes(schema, root);
  return shapes.length > 0 && shapes.every(preprocesses);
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

/** The allowed values, if the schema lists them, or every option of its union but `null` does. */
export function choicesOf(start: JsonSchema, root = start): JsonSchema['enum'] {
  const lists: Json[][] = [];
  const seen = new Set<JsonSchema[]>();
  function collect(schema: JsonSchema): boolean {
    const [listed, options] = [listedValues(schema), optionsOf(schema)];
    if (listed) lists.push(listed);
    if (listed || !options) return listed !== undefined;
    if (seen.has(options)) return true;
    seen.add(options);
    const present = options.map((one) => resolve(one, root)).filter(({ type }) => type !== 'null');
    return present.length > 0 && present.every(collect);
  }
  return collect(resolve(start, root)) ? [...new Set(lists.flat())] : undefined;
}

/** A copy of a schema with each reference changed. */
export function rewriteRefs(schema: JsonSchema, rewrite: (ref: string) => string): JsonSchema {
  const copy = mapSubschemas(schema, (inner) => rewriteRefs(inner, rewrite));
  if (typeof copy.$ref === 'string') copy.$ref = rewrite(copy.$ref);
  return copy;
}

/** Whether a schema, or any schema inside it or behind its references, passes a test. */
export function anywhere(
  start: JsonSchema,
  test: (schema: JsonSchema) => unknown,
  root = start,
): boolean {
  const reached = new Set([start]);
  for (const schema of reached) {
    if (test(schema)) return true;
    for (const inner of subschemasOf(schema)) reached.add(inner);
    reached.add(targetOf(schema, root) ?? schema);
  }
  return false;
}
