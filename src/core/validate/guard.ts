/**
 * Makes a valibot schema safe for untrusted input. The guarded copy gives the same output for
 * valid input. Each `guard-*.ts` file describes the gaps that it closes.
 */
import { DefinitionError } from '../errors/errors.js';
import { deepCopy, isCopyable } from '../specs/deep-copy.js';
import { matches } from '../specs/measures.js';
import {
  type Dataset,
  isThenable,
  isTransparent,
  mapChildren,
  mapDataset,
  type Node,
  type RunConfig,
} from '../specs/node.js';
import { guardCollection } from './guard-collection.js';
import { guardObject } from './guard-object.js';
import { guardRecursion } from './guard-recursion.js';

type Guard = (node: Node) => Node;

/** valibot's issue for a choice does not say what the choices were. */
function addChoicesToIssues(node: Node): Node {
  const requirement = node.options ?? node.literal;
  const name = (dataset: Dataset): Dataset => {
    for (const issue of dataset.issues ?? []) {
      if (issue.type === node.type) issue.requirement = requirement;
    }
    return dataset;
  };
  return { ...node, '~run': (dataset, config) => mapDataset(node['~run'](dataset, config), name) };
}

/** A promise is truthy, so a check that returns one would pass everything. */
function throwOnPromise(node: Node): Node {
  const check = node.requirement;
  if (node.async || typeof check !== 'function') return node;
  const requirement = (...args: unknown[]): unknown => {
    const verdict = check(...args);
    if (!isThenable(verdict)) return verdict;
    verdict.then(undefined, () => {});
    throw new DefinitionError('A synchronous check returned a promise. Use v.checkAsync instead.');
  };
  return { ...node, requirement };
}

/** A pattern with the `g` or `y` flag is stateful: each test would start at its `lastIndex`. */
function ignoreLastIndex(node: Node): Node {
  const pattern = node.requirement;
  if (!(pattern instanceof RegExp) || !(pattern.global || pattern.sticky)) return node;
  const test = (text: string): boolean => matches(text, pattern);
  return { ...node, requirement: Object.assign(new RegExp(pattern), { test }) };
}

/** Each call gets its own copy, so that mutating a default does not affect later calls. */
function copyDefault(node: Node): Node {
  const value = node.default;
  return isCopyable(value) ? { ...node, default: (): unknown => deepCopy(value) } : node;
}

const guardLazy: Guard = (node) => guardRecursion(node, guard);

/** These change a node's properties, so they apply only to a transparent node (see `isTransparent`). */
const INNER: ReadonlyMap<string, Guard> = new Map([
  ...['array', 'tuple_with_rest', 'object_with_rest', 'record', 'map', 'set'].map(
    (type): [string, Guard] => [type, guardCollection],
  ),
  ...['check', 'partial_check', 'check_items', 'validate'].map((type): [string, Guard] => [
    type,
    throwOnPromise,
  ]),
  ['regex', ignoreLastIndex],
  ['lazy', guardLazy],
]);

/** These wrap a node's `~run`, so they also apply under a wrapper such as `v.message`. */
const OUTER: ReadonlyMap<string, Guard> = new Map([
  ...['object', 'loose_object', 'strict_object', 'object_with_rest', 'record', 'variant'].map(
    (type): [string, Guard] => [type, guardObject],
  ),
  ...['picklist', 'enum', 'literal'].map((type): [string, Guard] => [type, addChoicesToIssues]),
]);

/** Guards one node, and leaves the nodes inside it to `guardChild`. */
export function guardWith(node: Node, guardChild: Guard): Node {
  if (node.kind === 'metadata') return node;
  let guarded = node;
  if (isTransparent(node)) {
    guarded = mapChildren(node, guardChild);
    if (node.pipe) return guarded;
    guarded = copyDefault(guarded);
    guarded = INNER.get(node.type)?.(guarded) ?? guarded;
  }
  if (node.kind !== 'schema' || node.fallback !== undefined) return guarded;
  return OUTER.get(node.type)?.(guarded) ?? guarded;
}

const guarded = new WeakMap<Node, Node>();

export function guard(node: Node): Node {
  let result = guarded.get(node);
  if (!result) {
    result = guardWith(node, guard);
    guarded.set(node, result);
  }
  return result;
}

/** An empty message marks an issue that has no custom message. */
export const RUN_CONFIG: RunConfig = { message: '' };
