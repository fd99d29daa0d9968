/** What one action of a pipe adds to a JSON Schema. */

import { KEYWORDS, type Node } from '../../core/specs/node.js';
import { ruleMessage, unitOf } from '../../core/validate/rule-messages.js';
import { ruleLabel, ruleOfType } from '../../core/validate/rule-names.js';
import { deepCopy } from '../../core/values/deep-copy.js';
import { isObject, propertyOf } from '../../core/values/type-guards.js';
import { compact } from '../compact.js';
import type { ExtraRule, Json, JsonSchema } from '../manifest.types.js';
import { optionsManifest } from '../options.js';
import { toJson } from '../values/encode.js';
import { checkKeywords } from './check-keywords.js';
import { type Fingerprints, fingerprintsOf } from './fingerprints.js';
import { type Change, inexactKeywords } from './inexact-keywords.js';
import { publishedAs } from './publish.js';
import { withPatternStated } from './stated-checks.js';

/** The valibot actions that are equivalent to a rule, each with its requirement. */
function equivalentActions({ type, requirement }: Node, schemaType: string): [string, unknown][] {
  const [min, max] = [requirement].flat();
  const size = schemaType === 'object' ? 'entries' : 'length';
  const actions: Record<string, [string, unknown][]> = {
    min_length: [[`min_${size}`, min]],
    max_length: [[`max_${size}`, min]],
    exact_length: [[size, min]],
    length_between: [
      [`min_${size}`, min],
      [`max_${size}`, max],
    ],
    value_between: [
      ['min_value', min],
      ['max_value', max],
    ],
    one_of: [['values', requirement]],
    matches: [['regex', requirement]],
  };
  const pairs = Object.hasOwn(actions, type) ? actions[type] : undefined;
  return pairs ?? [[type, requirement]];
}

/** The keywords for a check, or undefined if JSON Schema has none. */
function keywordsOf(action: Node, schema: JsonSchema): JsonSchema | undefined {
  const type = schema.type === 'integer' ? 'number' : String(schema.type);
  const parts = equivalentActions(action, type).map((check) => checkKeywords(...check, type));
  if (schema['x-type'] || parts.includes(undefined)) return undefined;
  return toJson(Object.assign({}, ...parts)) as JsonSchema;
}

const TIGHTER: readonly [RegExp, (left: number, right: number) => number][] = [
  [/^(min|exclusiveMin)/, Math.max],
  [/^(max|exclusiveMax)/, Math.min],
];

/** Merges keywords, keeping the tighter of two bounds. Returns undefined if any other keyword conflicts. */
function merge(schema: JsonSchema, keywords: JsonSchema): JsonSchema | undefined {
  const merged: Record<string, unknown> = { ...schema };
  for (const [keyword, value] of Object.entries(keywords)) {
    const tighter = TIGHTER.find(([bound]) => bound.test(keyword))?.[1];
    if (!(keyword in merged) || keyword === 'type') merged[keyword] = value;
    else if (tighter) merged[keyword] = tighter(Number(merged[keyword]), value);
    else return undefined;
  }
  return merged;
}

export function withRule(schema: JsonSchema, rule: ExtraRule): JsonSchema {
  return { ...schema, 'x-rules': [...(schema['x-rules'] ?? []), rule] };
}

/** The fingerprints of a node's custom function, if it has one. */
export function customCodeFingerprint(node: Node): Partial<Fingerprints> {
  const { type, requirement } = node;
  return /^validate$|check|custom|transform|_items?$/.test(type)
    ? fingerprintsOf(propertyOf(node, 'operation') ?? propertyOf(node, 'check') ?? requirement)
    : {};
}

/** Describes a check that has no JSON Schema keyword, for `x-rules`. */
export function extraRule(node: Node, schemaType: unknown): ExtraRule {
  const { type, requirement, message } = node;
  const rule = ruleOfType(type);
  const isCustom =
    typeof message === 'string' && ['function', 'undefined'].includes(typeof requirement);
  const text = isCustom ? message : ruleMessage(rule, requirement, unitOf(schemaType));
  return { rule: ruleLabel(rule, requirement), text, ...customCodeFingerprint(node) };
}

/** `changes` are what the earlier steps of the pipe may have done to the value. */
export function withCheck(
  schema: JsonSchema,
  action: Node,
  changes: readonly Change[],
): JsonSchema {
  const keywords = keywordsOf(action, schema);
  const merged = keywords && merge(schema, keywords);
  if (!keywords || !merged) return withRule(schema, extraRule(action, schema.type));
  return publishedAs(withPatternStated(merged), inexactKeywords(action, keywords, schema, changes));
}

/** Adds what `v.description`, `v.title`, `v.examples` or `v.metadata` says. */
export function withMetadata(schema: JsonSchema, action: Node): JsonSchema {
  const metadata: Record<string, unknown> = { ...action, ...action.metadata };
  const text = (key: string): string | undefined =>
    typeof metadata[key] === 'string' ? metadata[key] : undefined;
  const examples = Array.isArray(metadata.examples)
    ? (toJson(metadata.examples) as Json[])
    : undefined;
  const keywords = metadata[KEYWORDS];
  const options = { ...schema['x-options'], ...optionsManifest(action.metadata ?? {}) };
  return {
    ...schema,
    ...(isObject(keywords) && deepCopy(keywords)),
    ...compact({
      title: text('title'),
      'x-id': text('id'),
      description: text('description'),
      examples,
      'x-options': Object.keys(options).length > 0 ? options : undefined,
    }),
  };
}
