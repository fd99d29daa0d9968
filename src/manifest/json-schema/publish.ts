/**
 * Loosens a schema until a validator accepts every JSON value that the spec accepts. Conversion
 * keeps the keywords as declared, and marks those to loosen. `declaredForm` is the way back.
 */
import { deepCopy } from '../../core/values/deep-copy.js';
import { compact, unlessEmpty } from '../compact.js';
import { withNull } from '../declared-form.js';
import type { JsonSchema } from '../manifest.types.js';
import { mapSubschemas, splitAnnotations } from '../subschemas.js';
import { compilablePattern } from './patterns.js';

/** For each keyword, what to publish in its place, or for `propertyNames` beside it. `null` leaves it out. */
export type Replacements = Record<string, unknown>;

interface Draft extends JsonSchema {
  '~replacements'?: Replacements;
  /** What else passes. */
  '~otherwise'?: JsonSchema;
}

/** Any value. A reader of 0.1.0 takes it for a missing one, and so decodes by the other option. */
const AS_IF_MISSING: JsonSchema = { 'x-type': 'undefined' };

export function publishedAs(schema: Draft, replacements: Replacements): Draft {
  const entries = Object.entries(replacements).map(([keyword, value]) => [keyword, value ?? null]);
  if (entries.length === 0) return schema;
  return {
    ...schema,
    '~replacements': { ...schema['~replacements'], ...Object.fromEntries(entries) },
  };
}

/** What a keyword will be published as, so far. */
export function publishedValue(schema: Draft, keyword: string): unknown {
  const { '~replacements': replacements = {} } = schema;
  return Reflect.get(keyword in replacements ? replacements : schema, keyword);
}

/** Marks a schema that values may pass without fitting it. */
export function lenient(schema: Draft, otherwise = AS_IF_MISSING): Draft {
  const earlier = schema['~otherwise'];
  return { ...schema, '~otherwise': earlier && !earlier.type ? earlier : otherwise };
}

/** Whether a key of a schema is one of these marks, and no keyword. */
export const isMark = (key: string): boolean => key.startsWith('~');

function replaceKeywords(schema: JsonSchema, replacements: Replacements): JsonSchema {
  const published: Record<string, unknown> = { ...schema };
  const declared: Record<string, unknown> = {};
  const added: string[] = [];
  for (const [keyword, value] of Object.entries(replacements)) {
    if (keyword in published) declared[keyword] = published[keyword];
    else if (value !== null) added.push(keyword);
    if (value === null) delete published[keyword];
    else published[keyword] = deepCopy(value);
  }
  const hasDeclared = Object.keys(declared).length > 0;
  return {
    ...published,
    ...compact({ 'x-declared': hasDeclared ? declared : undefined, 'x-added': unlessEmpty(added) }),
  };
}

function publishPart(draft: Draft): JsonSchema {
  return withNull(publish(draft));
}

/** A `null` in place of the whole value stands for a parameter that is left out, which `paramsSchema` allows. */
export function publish(draft: Draft): JsonSchema {
  const { '~replacements': marked, '~otherwise': otherwise, ...own } = draft;
  const replacements = { ...marked };
  if (own.pattern !== undefined && !('pattern' in replacements)) {
    const pattern = compilablePattern(own.pattern);
    if (pattern !== own.pattern) replacements.pattern = pattern ?? null;
  }
  const declared = mapSubschemas(own, publishPart);
  if (replacements.propertyNames)
    replacements.propertyNames = { anyOf: [declared.propertyNames, replacements.propertyNames] };
  const schema = replaceKeywords(declared, replacements);
  if (!otherwise) return schema;
  const [annotations, body] = splitAnnotations(schema);
  return { anyOf: [body, { ...otherwise }], 'x-lenient': true, ...annotations };
}
