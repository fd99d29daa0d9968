/** A schema on one line: its type, its rules and its default. */

import type { JsonSchema } from '../../manifest/manifest.types.js';
import { resolve } from '../../manifest/schema-reading.js';
import { say } from '../../text/language/say.js';
import { constraintsAt, showValue } from './constraints.js';
import { type TypeName, typeNameAt } from './type-names.js';
import { UNNAMED, type Wording } from './wording.js';

export function typeName(schema: JsonSchema, root: JsonSchema, wording = UNNAMED): TypeName {
  return typeNameAt(schema, { root, wording, depth: 0 });
}

export function constraints(
  schema: JsonSchema,
  root: JsonSchema,
  wording = UNNAMED,
): readonly string[] {
  return constraintsAt(schema, { root, wording, depth: 0 });
}

function defaultFacts(schema: JsonSchema): string[] {
  if (schema.default !== undefined) return [say('default {0}', showValue(schema.default))];
  const kind = schema['x-default'];
  if (kind === 'secret') return [say('has a default')];
  if (kind === 'computed') return [say('default computed at each call')];
  const number = schema['x-default-number'];
  return number ? [say('default {0}', number)] : [];
}

/** The description of a parameter or a key, followed by its advice if it is deprecated. */
export function withAdvice(description?: string, deprecated?: string): string | undefined {
  if (!deprecated) return description;
  return [description, deprecated].filter(Boolean).join('\n\n');
}

export function factsOf(schema: JsonSchema, root = schema, wording: Wording = UNNAMED): string[] {
  return [
    typeName(schema, root, wording).text,
    ...constraints(schema, root, wording),
    ...defaultFacts(resolve(schema, root)),
  ];
}
