/** The keywords that a JSON Schema validator reads more strictly than valibot reads their action. */

import type { Node } from '../../core/specs/node.js';
import { constraintRule } from '../../core/specs/rule-nodes.js';
import { isRegExp } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../manifest.types.js';
import { mapSubschemas } from '../subschemas.js';
import { mayChangeValue } from './node-traits.js';
import { unicodePattern } from './patterns.js';
import { publishedAs, publishedValue, type Replacements } from './publish.js';

/** What a step of a pipe may do to a value, given as the keywords that then still hold for the input. */
export type Change = readonly string[];

export function changeBy(step: Node): Change[] {
  if (!mayChangeValue(step)) return [];
  if (step.pipe || 'fallback' in step) return [[]];
  if (step.type === 'array') return [['minItems', 'maxItems']];
  if (step.type === 'record') return [['minProperties']];
  return [/^trim(_start|_end)?$/.test(step.type) ? ['minLength'] : []];
}

/**
 * valibot allows more than these formats do: any URL that a browser reads, February 31, a space
 * before the time, an IPv6 zone. The action's own pattern takes their place where it is short.
 */
const STRICTER_FORMATS = new Set(['uri', 'date', 'date-time', 'ipv6']);

function formatReplacements({ requirement }: Node, format: string): Replacements {
  const hasPattern = format.startsWith('date') && isRegExp(requirement);
  return { format: null, ...(hasPattern && { pattern: requirement.source }) };
}

/** What to publish in place of the `keywords` that an action adds to `schema`. */
export function inexactKeywords(
  action: Node,
  keywords: JsonSchema,
  schema: JsonSchema,
  changes: readonly Change[],
): Replacements {
  const { minLength = 0, multipleOf, pattern, format = '' } = keywords;
  const { requirement } = action;
  const found: Replacements = {};
  // valibot counts UTF-16 units, of which a character may have two. Rules count characters.
  if (minLength > 1 && action.reference !== constraintRule)
    found.minLength = Math.ceil(Math.max(minLength, schema.minLength ?? 0) / 2);
  // The keyword must be positive, and validators disagree on how to divide by a fraction.
  if (multipleOf !== undefined && !(Number.isInteger(multipleOf) && multipleOf > 0))
    found.multipleOf = null;
  if (pattern !== undefined && !(isRegExp(requirement) && requirement.unicode)) {
    const respelt = unicodePattern(pattern);
    if (respelt !== pattern) found.pattern = respelt;
  }
  if (STRICTER_FORMATS.has(format)) Object.assign(found, formatReplacements(action, format));
  // valibot compares loosely, so that 1 may pass for '1'. An empty `enum` does not compile.
  const isLoose = action.reference !== constraintRule && schema.type === undefined;
  if (keywords.enum && (isLoose || keywords.enum.length === 0)) found.enum = null;
  if (keywords.const !== undefined && isLoose) found.const = null;

  for (const keyword of [...Object.keys(keywords), ...Object.keys(found)]) {
    // The check sees the changed value, so what was published for the input stays.
    if (changes.some((holding) => !holding.includes(keyword)))
      found[keyword] = publishedValue(schema, keyword);
  }
  return found;
}

/** Marks the same keywords throughout a schema of Zod, ArkType or Effect. */
export function withInexactMarked(schema: JsonSchema): JsonSchema {
  const { minLength = 0, pattern, format } = schema;
  // Only a pattern with the `u` flag gets here with a property escape.
  const isSuspect = pattern !== undefined && format === undefined && !/\\[pPu]\{/.test(pattern);
  return publishedAs(mapSubschemas(schema, withInexactMarked), {
    ...(minLength > 1 && { minLength: Math.ceil(minLength / 2) }),
    ...(format === 'uri' && { format: null }),
    ...(isSuspect && unicodePattern(pattern) === undefined && { pattern: null }),
  });
}

/** valibot passes over these keys without a look, to prevent prototype pollution. */
const SKIPPED = '^(__proto__|constructor|prototype)$';

/** Lets a record, or an object with a rest, have the keys that valibot skips. */
export function withSkippedKeys(schema: JsonSchema, { type }: Node): JsonSchema {
  const { additionalProperties: values, propertyNames } = schema;
  if (type !== 'record' && type !== 'object_with_rest') return schema;
  return publishedAs(schema, {
    ...(Object.keys(values ?? {}).length > 0 && { patternProperties: { [SKIPPED]: {} } }),
    ...(propertyNames && { propertyNames: { pattern: SKIPPED } }),
  });
}
