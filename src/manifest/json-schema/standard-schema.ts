/**
 * Converts a Standard Schema to JSON Schema: from its own structure for Zod, ArkType and Effect,
 * and through Standard JSON Schema for any other library that implements it.
 */

import { structureOf } from '../../core/specs/libraries/structure.js';
import type { Schema } from '../../core/specs/spec.types.js';
import type { Standard } from '../../core/specs/standard-schema.js';
import { isObject, isThenable } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../manifest.types.js';
import { anywhere, rewriteRefs } from '../schema-reading.js';
import { toJson } from '../values/encode.js';
import { withRule } from './action-keywords.js';
import { fingerprintOf } from './fingerprints.js';
import { withInexactMarked } from './inexact-keywords.js';
import { ARKTYPE_READER } from './libraries/arktype.js';
import { EFFECT_READER } from './libraries/effect.js';
import { asWritten, unmarked } from './libraries/undefined-values.js';
import { type Destination, describeWith, type Reader } from './libraries/walk.js';
import { ZOD3_READER } from './libraries/zod3.js';
import { ZOD4_READER } from './libraries/zod4.js';

const READERS: readonly Reader[] = [ZOD4_READER, ZOD3_READER, ARKTYPE_READER, EFFECT_READER];

const KNOWN_VENDORS: ReadonlySet<string> = new Set(['zod', 'arktype', 'effect']);

const standardOf = (spec: Schema): Standard => spec['~standard'] as Standard;

function readerOf(spec: Schema): [reader: Reader, root: object] | undefined {
  for (const reader of READERS) {
    const root = reader.library.rootOf(spec);
    if (root) return [reader, root];
  }
  return undefined;
}

/** The library's own JSON Schema. Its `$defs` move to `definitions`, under unique names. */
function importJsonSchema(spec: Schema, { side, definitions }: Destination): JsonSchema {
  const exported: unknown = toJson(
    standardOf(spec).jsonSchema?.[side]({ target: 'draft-2020-12' }),
  );
  const { $schema, ...own } = isObject(exported) ? exported : {};
  const prefix = `shape${Object.keys(definitions).length + 1}`;
  let refersToItself = false;
  const { $defs = {}, ...schema } = rewriteRefs(own, (ref) => {
    refersToItself ||= ref === '#';
    return ref === '#' ? `#/$defs/${prefix}` : ref.replace('#/$defs/', `#/$defs/${prefix}_`);
  });
  for (const [name, definition] of Object.entries($defs))
    definitions[`${prefix}_${name}`] = definition;
  if (refersToItself) definitions[prefix] = schema;
  return schema;
}

/** Whether a spec marks a secret that its description lacks, as one does behind a transformation. */
function losesSecret(spec: Schema, schema: JsonSchema, { definitions }: Destination): boolean {
  const { library, parts = [] } = structureOf(spec) ?? {};
  return (
    parts.some((part) => library?.metadataOf(part)?.secret) &&
    !anywhere(schema, (part) => part['x-options']?.secret, { $defs: definitions })
  );
}

function describe(spec: Schema, destination: Destination): JsonSchema {
  const { definitions, gaps, side } = destination;
  try {
    const known = readerOf(spec);
    if (!known) {
      gaps.add(KNOWN_VENDORS.has(standardOf(spec).vendor) ? 'version' : 'library');
      return importJsonSchema(spec, destination);
    }
    const earlier = Object.keys(definitions).length;
    const schema = describeWith(...known, destination);
    const root = { $defs: { ...definitions } };
    const finish = (part: JsonSchema): JsonSchema =>
      withInexactMarked(side === 'input' ? unmarked(part) : asWritten(part, root));
    for (const [name, definition] of Object.entries(definitions).slice(earlier))
      definitions[name] = finish(definition);
    if (side === 'input' && losesSecret(spec, schema, destination)) gaps.add('structure');
    return finish(schema);
  } catch {
    gaps.add('structure');
    for (const [name, definition] of Object.entries(definitions))
      definitions[name] = unmarked(definition);
    return {}; // a lazy getter or a library's converter threw, and a manifest never fails
  }
}

export function acceptsUndefined(spec: Schema): boolean {
  try {
    // Validating would call a computed default.
    const [reader, root] = readerOf(spec) ?? [];
    if (root && reader?.hasDefault?.(root)) return true;
    if (root && reader?.needsValue?.(root)) return false;
    const verdict = standardOf(spec).validate(undefined);
    if (!isThenable(verdict)) return !verdict.issues;
    Promise.resolve(verdict).catch(() => {});
    return false;
  } catch {
    return false;
  }
}

/** Converts a Standard Schema, and adds what it refers to to `definitions`. */
export function convertStandardSchema(
  spec: Schema,
  { side, definitions, gaps }: Omit<Destination, 'facts'>,
): JsonSchema {
  const facts = new Set<string>();
  const schema = describe(spec, { side, definitions, facts, gaps });
  // A Standard Schema may validate and transform more than its JSON Schema says.
  return withRule(schema, {
    rule: 'validate',
    text: '',
    transforms: true,
    fingerprint: fingerprintOf([...facts].sort()),
  });
}
