/** Turns valibot's issues into `rejects` and `issues`. */

import type { Findings } from '../errors/errors.js';
import type { AnyRejects, Issue } from '../errors/rejects.types.js';
import type { NodeIssue } from '../specs/node.js';
import { MAX_ISSUES } from '../values/limits.js';
import { isDate } from '../values/type-guards.js';
import { ruleMessage, unitOf } from './rule-messages.js';
import { ruleLabel, ruleOfIssue } from './rule-names.js';

/** The failures at one path. */
interface Branch {
  readonly rules: string[];
  children?: Map<string, Branch>;
}

function isCollection(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !isDate(value);
}

/** Whether a failure is an array's or hash's own, which `rejects` lists under `_self`. */
function belongsToCollection(issue: NodeIssue, rule: string): boolean {
  if (issue.kind === 'schema') return rule === 'array' || rule === 'hash' || rule === 'max_depth';
  return isCollection(issue.path?.at(-1)?.value);
}

/** A map's key may be any value, even a hash whose own `toString` is no function. */
function stepOf(key: unknown): string | number {
  if (typeof key === 'number') return key;
  try {
    return String(key);
  } catch {
    return Object.prototype.toString.call(key);
  }
}

function toIssue(issue: NodeIssue, rule: string): Issue {
  const path = (issue.path ?? []).map(({ key }) => stepOf(key));
  const unit = unitOf(Array.isArray(issue.input) ? 'array' : typeof issue.input);
  const isChoice = (rule === 'union' || rule === 'variant') && issue.expected;
  const message = isChoice
    ? `must be ${issue.expected?.replace(/^\((.*)\)$/, '$1').replaceAll(' | ', ' or ')}`
    : ruleMessage(rule, rule === 'instance' ? issue.expected : issue.requirement, unit);
  const requirement = rule === 'required' ? undefined : issue.requirement;
  return {
    path,
    rule: ruleLabel(rule, requirement),
    message: (!issue.generic && issue.message) || message,
  };
}

function branchAt(root: Branch, path: Issue['path']): Branch {
  let branch = root;
  for (const key of path) {
    branch.children ??= new Map();
    const child = branch.children.get(String(key)) ?? { rules: [] };
    branch.children.set(String(key), child);
    branch = child;
  }
  return branch;
}

const DATA_PROPERTY = { enumerable: true, writable: true, configurable: true };

function toRejects({ rules, children }: Branch): AnyRejects {
  if (!children) return rules;
  const hash: Record<string, AnyRejects> = {};
  for (const [key, child] of children) {
    if (key !== '__proto__') hash[key] = toRejects(child);
    else Object.defineProperty(hash, key, { ...DATA_PROPERTY, value: toRejects(child) });
  }
  const own = rules.concat(children.get('_self')?.rules ?? []);
  if (own.length > 0) hash._self = own;
  return hash;
}

export function toFindings(found: readonly NodeIssue[]): Findings {
  const root: Branch = { rules: [], children: new Map() };
  const issues = found.slice(0, MAX_ISSUES).map((nodeIssue) => {
    const rule = ruleOfIssue(nodeIssue);
    const issue = toIssue(nodeIssue, rule);
    const branch = branchAt(root, issue.path);
    branch.rules.push(issue.rule);
    if (belongsToCollection(nodeIssue, rule)) branch.children ??= new Map();
    return issue;
  });
  const rejects = toRejects(root) as Findings['rejects']; // the root has children, so it is a hash
  return found.length > MAX_ISSUES ? { rejects, issues, truncated: true } : { rejects, issues };
}

/** One line for a message, such as `items.0.price must be a number`. */
export function summarize(issues: readonly Issue[], subject: string): string {
  const [{ path, message } = { path: [], message: '' }] = issues;
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : '';
  return `${path.length > 0 ? path.join('.') : subject} ${message}${more}`;
}
