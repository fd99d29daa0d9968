/** Puts into words, under `x-checks`, the checks that neither a keyword nor `x-rules` shows a reader. */

import { ruleMessage, unitOf } from '../../core/validate/rule-messages.js';
import { ruleLabel } from '../../core/validate/rule-names.js';
import type { JsonSchema, StatedCheck } from '../manifest.types.js';
import { regexText } from './patterns.js';

/** A check in the words of a rule. `type` is that of the value, which decides what a length counts. */
export function stated(rule: string, requirement?: unknown, type?: unknown): StatedCheck {
  return { rule: ruleLabel(rule, requirement), text: ruleMessage(rule, requirement, unitOf(type)) };
}

/** A check that only its own message describes, if it has one. */
export function customCheck(message?: string): StatedCheck {
  return { rule: 'validate', text: message || ruleMessage('validate', undefined, '') };
}

export const AFTER_CONVERSION: StatedCheck = {
  rule: 'validate',
  text: 'must pass a check after conversion',
};

export function withStated(schema: JsonSchema, ...checks: StatedCheck[]): JsonSchema {
  if (checks.length === 0) return schema;
  const all = [...(schema['x-checks'] ?? []), ...checks];
  return { ...schema, 'x-checks': [...new Map(all.map((one) => [one.text, { ...one }])).values()] };
}

/** A manual shows a format in place of its pattern, so a pattern of the author's beside one needs words. */
export function withPatternStated(schema: JsonSchema): JsonSchema {
  const { format, pattern } = schema;
  return format && pattern ? withStated(schema, stated('matches', regexText(pattern))) : schema;
}

/** Whether a manual of the finished `schema` shows the check that gave it these keywords. */
export function isShown(keywords: Readonly<Record<string, unknown>>, schema: JsonSchema): boolean {
  const { format, pattern, multipleOf } = keywords;
  if (format !== undefined) return format === schema.format;
  if (pattern !== undefined) return !schema.format || pattern !== schema.pattern;
  if (multipleOf !== undefined) return Number.isInteger(multipleOf) && Number(multipleOf) > 0;
  // A bound that JSON cannot hold is left out.
  return Object.entries(keywords).some(([keyword, value]) =>
    keyword === 'type' ? value !== undefined : Number.isFinite(value),
  );
}
