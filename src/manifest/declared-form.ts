/**
 * A published schema is looser than its declaration wherever a validator would otherwise refuse a
 * valid value (see json-schema/publish.ts). Manuals, diffs and decoding read the declared form.
 */
import type { JsonSchema } from './manifest.types.js';

/** Lets a validator accept the `null` that `x-nullish` takes for a missing value. */
export function withNull(schema: JsonSchema): JsonSchema {
  if (!schema['x-nullish']) return schema;
  const { type, enum: choices, not, 'x-declared': declared } = schema;
  return {
    ...schema,
    ...(type && { type: [...new Set([type, 'null'].flat())] }),
    ...(choices && { enum: [...new Set([...choices, null])] }),
    ...(not && { not: { not: { type: 'null' } }, 'x-declared': { not, ...declared } }),
  };
}

function restore(published: JsonSchema): JsonSchema {
  if (published['x-lenient']) {
    const { 'x-lenient': _, anyOf: [inner = {}] = [], ...annotations } = published;
    return { ...declaredForm(inner), ...annotations };
  }
  const { 'x-declared': declared, 'x-added': added = [], ...schema } = published;
  for (const keyword of added) Reflect.deleteProperty(schema, keyword);
  if (schema['x-nullish'] && Array.isArray(schema.type)) {
    const types = schema.type.filter((type) => type !== 'null');
    schema.type = types.length === 1 && types[0] ? types[0] : types;
  }
  if (schema['x-nullish'] && schema.enum) schema.enum = schema.enum.filter((one) => one !== null);
  return { ...schema, ...declared };
}

const restored = new WeakMap<JsonSchema, JsonSchema>();

const ANYTHING: JsonSchema = {};
const NOTHING: JsonSchema = { not: {} };

/** JSON Schema allows `true` and `false` wherever a schema goes. */
export function asKeywords(schema: JsonSchema | boolean): JsonSchema {
  if (typeof schema !== 'boolean') return schema;
  return schema ? ANYTHING : NOTHING;
}

/** Restores one schema, and not those inside it. */
export function declaredForm(given: JsonSchema): JsonSchema {
  const schema = asKeywords(given);
  if (!(schema['x-nullish'] || schema['x-declared'] || schema['x-added'] || schema['x-lenient']))
    return schema;
  let declared = restored.get(schema);
  if (!declared) {
    declared = restore(schema);
    restored.set(schema, declared);
  }
  return declared;
}
