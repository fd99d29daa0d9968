/** Finds the mistakes in a spec when it is declared, rather than when it is first used. */

import { throwDefinitionError } from '../errors/declaring.js';
import { didYouMean, nearMiss } from '../errors/near-miss.js';
import { adviceForOther, faultOfParts } from '../specs/misplaced.js';
import { childrenOf, isNode, KEYWORDS, type Node } from '../specs/node.js';
import { checkRules, TYPE_RULES } from '../specs/read-rules.js';
import { TYPE_TESTS } from '../specs/rule-table.js';
import type { Rules, Spec } from '../specs/spec.types.js';
import { isStandard } from '../specs/standard-schema.js';
import { toNode } from '../specs/to-node.js';
import { summarize, toFindings } from '../validate/findings.js';
import { interpret } from '../validate/validator.js';
import { isAsyncFunction, propertyOf } from '../values/type-guards.js';

const TYPE_NAMES: readonly string[] = [...TYPE_RULES, 'any'];

/** The rules and lists met in one spec: true once checked, and false while they are being checked. */
type Seen = Map<unknown, boolean>;

export function checkSpec(where: string, spec: unknown, seen?: Seen): asserts spec is Spec {
  if (typeof spec === 'string') {
    if (TYPE_NAMES.includes(spec) || spec === 'object') return;
    const hint = spec.endsWith('[]')
      ? ` For an array, write { values: '${spec.slice(0, -2)}' }.`
      : didYouMean(nearMiss(spec, [...TYPE_NAMES, 'object'])) || ` Use ${TYPE_NAMES.join(', ')}.`;
    throwDefinitionError(where, `unknown type name ${spec}.${hint}`);
  }
  if ((isNode(spec) && spec.kind === 'schema') || isPipe(spec)) checkNode(where, spec as Node);
  else if (isStandard(spec)) return;
  else if (Array.isArray(spec) || (TYPE_TESTS.hash(spec) && !isNode(spec)))
    checkOnce(where, spec as object, seen);
  else throwDefinitionError(where, adviceForOther(spec));
}

/** A pipe that starts with another library's schema lacks the `kind` of a node. */
function isPipe(spec: unknown): boolean {
  return Array.isArray(propertyOf(spec, 'pipe')) && propertyOf(spec, '~run') !== undefined;
}

function checkOnce(where: string, spec: object, outer: Seen | undefined): void {
  // Most specs are flat rules, which cannot contain themselves.
  if (!outer && !Array.isArray(spec) && !('values' in spec || 'keys' in spec)) {
    checkRules(where, spec, false);
    checkInsideRules(where, spec, undefined);
    return;
  }
  const seen: Seen = outer ?? new Map();
  if (seen.get(spec)) return;
  if (seen.has(spec)) throwDefinitionError(where, 'it contains itself. Use v.lazy for recursion.');
  seen.set(spec, false);
  if (!Array.isArray(spec)) {
    checkRules(where, spec, outer !== undefined);
    checkInsideRules(where, spec, seen);
  } else
    for (const [index, item] of spec.entries())
      checkSpec(`${where}, position ${index}`, item, seen);
  seen.set(spec, true);
}

function checkInsideRules(where: string, rules: Rules, seen: Seen | undefined): void {
  if (rules.values !== undefined) checkSyncSpec(`${where}, values`, rules.values, seen);
  if (rules.keys !== undefined) {
    if (!TYPE_TESTS.hash(rules.keys))
      throwDefinitionError(where, 'rule keys takes an object of specs.');
    checkKeyNames(where, rules.keys);
    for (const [key, spec] of Object.entries(rules.keys))
      checkSyncSpec(`${where}, key ${key}`, spec, seen);
  }
  if (isAsyncFunction(rules.validate) || isAsyncFunction(rules.default)) {
    throwDefinitionError(
      where,
      'rules are synchronous. Use a schema with v.checkAsync or v.optionalAsync.',
    );
  }
  if (rules.default != null) checkDefault(where, toNode(rules, { unknown: 'keep' }));
}

export function checkSyncSpec(where: string, spec: unknown, seen?: Seen): asserts spec is Spec {
  checkSpec(where, spec, seen);
  if ([spec].flat().some((item) => isNode(item) && item.async)) {
    throwDefinitionError(
      where,
      'an async schema cannot stand here. Use v.arrayAsync or v.objectAsync around it.',
    );
  }
}

function checkKeyNames(where: string, keys: object): void {
  const prototype = Object.getPrototypeOf(keys);
  // `{ __proto__: spec }` makes the spec the prototype, so the key would be silently lost.
  if (Object.hasOwn(keys, '__proto__') || (prototype && !Object.hasOwn(prototype, 'constructor'))) {
    throwDefinitionError(where, 'a key cannot be named __proto__.');
  }
}

const checkedNodes = new WeakSet<Node>();

function checkNode(where: string, node: Node): void {
  if ((node.kind !== 'schema' && !node.pipe) || checkedNodes.has(node)) return;
  const fault = faultOfParts(node);
  if (fault) throwDefinitionError(where, fault);
  for (const child of childrenOf(node)) checkNode(where, child);
  if (node.entries) checkKeyNames(where, node.entries);
  if (!node.pipe) checkDefault(where, node);
  checkedNodes.add(node);
}

/**
 * False where validation must wait for a call: `v.lazy` may name a constant that is not yet
 * defined, a default function may have side effects, and `path()` may need files that come later.
 */
function canValidateAtDeclaration(node: Node, seen = new Set<Node>()): boolean {
  if (seen.has(node)) return true; // the walk ends at the first that must wait
  seen.add(node);
  const mustWait =
    node.getter || node.async || typeof node.default === 'function' || node.metadata?.[KEYWORDS];
  return !mustWait && childrenOf(node).every((child) => canValidateAtDeclaration(child, seen));
}

function checkDefault(where: string, node: Node): void {
  if (node.default == null || !node.wrapped || !canValidateAtDeclaration(node)) return;
  const { issues } = interpret(node.wrapped)(node.default);
  if (issues) {
    throwDefinitionError(
      where,
      `the default fails its own spec: ${summarize(toFindings(issues).issues, 'it')}.`,
    );
  }
}
