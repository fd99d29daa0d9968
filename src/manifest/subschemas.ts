/**
 * The schemas directly inside a JSON Schema. Only keywords that hold schemas are entered, so a key
 * or a default that is named like a keyword, such as `$ref`, stays data.
 */
import { isHash } from '../core/values/type-guards.js';
import type { JsonSchema } from './manifest.types.js';

/** Each holds a schema, or a list of them. */
const DIRECT = new Set([
  ...['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains', 'contentSchema'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
  ...['anyOf', 'oneOf', 'allOf', 'not', 'if', 'then', 'else', 'x-then', 'x-declared'],
]);

/** Each holds schemas by name. */
const NAMED = new Set([
  'properties',
  'patternProperties',
  'dependentSchemas',
  '$defs',
  'definitions',
]);

export function subschemasOf(schema: JsonSchema): JsonSchema[] {
  return Object.entries(schema).flatMap(([keyword, value]) => {
    if (NAMED.has(keyword) && isHash(value)) return Object.values(value).filter(isHash);
    return DIRECT.has(keyword) ? [value].flat().filter(isHash) : [];
  });
}

/** A copy in which each subschema is replaced. */
export function mapSubschemas(
  schema: JsonSchema,
  replace: (inner: JsonSchema, keyword: string) => unknown,
): JsonSchema {
  const copy: Record<string, unknown> = { ...schema };
  for (const [keyword, value] of Object.entries(copy)) {
    const visit = (inner: unknown): unknown => (isHash(inner) ? replace(inner, keyword) : inner);
    if (DIRECT.has(keyword)) copy[keyword] = Array.isArray(value) ? value.map(visit) : visit(value);
    else if (NAMED.has(keyword) && isHash(value))
      copy[keyword] = Object.fromEntries(
        Object.entries(value).map(([name, inner]) => [name, visit(inner)]),
      );
  }
  return copy;
}

/** Keywords that say something of one use of a schema, and nothing of which values fit. */
const ANNOTATIONS = new Set([
  'title',
  'x-id',
  'description',
  'examples',
  'default',
  'x-default',
  'x-default-number',
  'x-options',
  '$defs',
]);

export function splitAnnotations(schema: JsonSchema): [annotations: JsonSchema, body: JsonSchema] {
  const entries = Object.entries(schema);
  return [
    Object.fromEntries(entries.filter(([keyword]) => ANNOTATIONS.has(keyword))),
    Object.fromEntries(entries.filter(([keyword]) => !ANNOTATIONS.has(keyword))),
  ];
}
