/**
 * Converts a Standard Schema (Zod, ArkType and others) to JSON Schema, if it implements Standard
 * JSON Schema.
 */

import type { Side } from '../../core/specs/spec.types.js';
import type { Standard } from '../../core/specs/standard-schema.js';
import { isObject } from '../../core/specs/type-guards.js';
import type { JsonSchema } from '../manifest.types.js';
import { rewriteRefs } from '../schema-reading.js';
import { toJson } from '../values/encode.js';
import { fingerprintOf, withRule } from './action-keywords.js';
import { schemaOfType } from './leaf-schemas.js';
import { zodOptions } from './zod.js';

/** Without these fallbacks, a single date makes ArkType's conversion of the whole type fail. */
const ARKTYPE_OPTIONS = {
  fallback: { date: () => schemaOfType('date'), default: ({ base }: { base: object }) => base },
};

function exportJsonSchema(
  { jsonSchema, vendor }: Standard,
  side: Side,
  omitted: Set<string>,
): JsonSchema | undefined {
  try {
    const libraryOptions =
      vendor === 'zod' ? zodOptions(omitted) : vendor === 'arktype' ? ARKTYPE_OPTIONS : {};
    const exported: unknown = toJson(
      jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }),
    );
    if (!isObject(exported)) return undefined;
    const { $schema, ...schema } = exported;
    return schema;
  } catch {
    return undefined;
  }
}

export function acceptsUndefined(standard: Standard): boolean {
  try {
    const verdict = standard.validate(undefined);
    if (verdict instanceof Promise) verdict.catch(() => {});
    return !(verdict instanceof Promise || verdict.issues);
  } catch {
    return false;
  }
}

/** Converts a Standard Schema. Its `$defs` move to `definitions`, under unique names. */
export function convertStandardSchema(
  standard: Standard,
  side: Side,
  definitions: Record<string, JsonSchema>,
): JsonSchema {
  const prefix = `shape${Object.keys(definitions).length + 1}`;
  const omitted = new Set<string>();
  let refersToItself = false;
  const { $defs = {}, ...schema } = rewriteRefs(
    exportJsonSchema(standard, side, omitted) ?? {},
    (ref) => {
      refersToItself ||= ref === '#';
      return ref === '#' ? `#/$defs/${prefix}` : ref.replace('#/$defs/', `#/$defs/${prefix}_`);
    },
  );
  for (const [name, definition] of Object.entries($defs))
    definitions[`${prefix}_${name}`] = definition;
  if (refersToItself) definitions[prefix] = schema;
  // A Standard Schema may validate and transform more than its JSON Schema says.
  return withRule(schema, {
    rule: 'validate',
    text: '',
    transforms: true,
    fingerprint: fingerprintOf([...omitted].sort()),
  });
}
