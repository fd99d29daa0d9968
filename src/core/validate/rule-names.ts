/** The name under which `rejects` lists a valibot issue. */

import type { NodeIssue } from '../specs/node.js';
import { isDate, isRegExp } from '../values/type-guards.js';

const RULE_BY_TYPE: ReadonlyMap<string, string> = new Map(
  Object.entries({
    hash: ['object', 'loose_object', 'strict_object', 'object_with_rest', 'record'],
    array: ['tuple', 'loose_tuple', 'strict_tuple', 'tuple_with_rest'],
    one_of: ['picklist', 'enum', 'values'],
    matches: ['regex'],
    validate: ['check', 'partial_check', 'raw_check', 'custom'],
    exact_length: ['length'],
    forbidden: ['never'],
    required: ['non_optional', 'non_nullish'],
  }).flatMap(([rule, types]) => types.map((type): [string, string] => [type, rule])),
);

export function ruleOfType(type: string): string {
  return RULE_BY_TYPE.get(type) ?? type;
}

export function ruleOfIssue(issue: NodeIssue): string {
  if (issue.kind === 'schema' && issue.expected === 'never' && issue.type.startsWith('strict_')) {
    return 'unknown';
  }
  const rule = ruleOfType(issue.type);
  if (issue.kind !== 'schema' || rule === 'forbidden') return rule;
  if (issue.input === undefined) return 'required';
  return rule === 'variant' && issue.expected === 'Object' ? 'hash' : rule;
}

const patternTexts = new WeakMap<RegExp, string>();

/** Cached, since printing a pattern is among the costliest steps of a refused call. */
function showPattern(pattern: RegExp): string {
  let text = patternTexts.get(pattern);
  if (text === undefined) {
    text = String(pattern);
    patternTexts.set(pattern, text);
  }
  return text;
}

/** A requirement as text, or undefined when it is code rather than data. */
export function showRequirement(rule: string, requirement: unknown): string | undefined {
  if (Array.isArray(requirement)) {
    return requirement.map((item) => showRequirement(rule, item)).join(', ');
  }
  if (isDate(requirement)) return requirement.toISOString();
  if (isRegExp(requirement)) return rule === 'matches' ? showPattern(requirement) : undefined;
  if (rule === 'is_true' || ['function', 'object', 'undefined'].includes(typeof requirement)) {
    return undefined;
  }
  return String(requirement);
}

/** Such as `length_between(3, 40)`, `required(1)` or `validate`. */
export function ruleLabel(rule: string, requirement: unknown): string {
  return rule === 'validate' ? rule : `${rule}(${showRequirement(rule, requirement) ?? 1})`;
}
