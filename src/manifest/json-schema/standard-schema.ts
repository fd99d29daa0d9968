/** Describes another library's schema through Standard JSON Schema, where it offers that. */

import type { Side } from '../../core/specs/spec.types.js';
import type { Standard } from '../../core/specs/standard-schema.js';
import type { JsonSchema } from '../manifest.types.js';
import { rewriteRefs } from '../schema-reading.js';
import { toJson } from '../values/encode.js';
import { fingerprintOf, withRule } from './action-keywords.js';
import { schemaOfType } from './leaf-schemas.js';
import { zodOptions } from './zod.js';

/** Without this, a date makes ArkType forget the type. */
const ARKTYPE_OPTIONS = {
  fallback: { date: () => schemaOfType('date'), default: ({ base }: { base: object }) => base },
};

function published(
  { jsonSchema, vendor }: Standard,
  side: Side,
  hidden: Set<string>,
): JsonSchema | undefined {
  try {
    const libraryOptions =
      vendor === 'zod' ? zodOptions(hidden) : vendor === 'arktype' ? ARKTYPE_OPTIONS : {};
    const { $schema, ...schema } = Object(
      toJson(jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions })),
    );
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

/** Its definitions move to `definitions`, under names that no other schema there has. */
export function foreignSchema(
  standard: Standard,
  side: Side,
  definitions: Record<string, JsonSchema>,
): JsonSchema {
  const prefix = `shape${Object.keys(definitions).length + 1}`;
  const hidden = new Set<string>();
  let refersToItself = false;
  const { $defs = {}, ...schema } = rewriteRefs(published(standard, side, hidden) ?? {}, (ref) => {
    refersToItself ||= ref === '#';
    return ref === '#' ? `#/$defs/${prefix}` : ref.replace('#/$defs/', `#/$defs/${prefix}_`);
  });
  for (const [name, definition] of Object.entries($defs))
    definitions[`${prefix}_${name}`] = definition;
  if (refersToItself) definitions[prefix] = schema;
  // It may check, and change, more than it published.
  return withRule(schema, {
    rule: 'validate',
    text: '',
    transforms: true,
    fingerprint: fingerprintOf([...hidden].sort()),
  });
}
