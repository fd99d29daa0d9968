/**
 * Makes a valibot schema safe for input from strangers. The guarded copy gives the same output
 * for good input, and closes the gaps that the files beside this one each describe.
 */
import { DefinitionError } from '../errors/errors.js';
import { freshCopy, isMutableData } from '../specs/defaults.js';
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

/** A pattern with the `g` or `y` flag would start each test where the last one ended. */
function ignoreLastIndex(node: Node): Node {
  const pattern = node.requirement;
  if (!(pattern instanceof RegExp) || !(pattern.global || pattern.sticky)) return node;
  const test = (text: string): boolean => matches(text, pattern);
  return { ...node, requirement: Object.assign(new RegExp(pattern), { test }) };
}

function copyDefault(node: Node): Node {
  const value = node.default;
  return isMutableData(value) ? { ...node, default: (): unknown => freshCopy(value) } : node;
}

const guardLazy: Guard = (node) => guardRecursion(node, guard);

/** These reach into a node, which has no effect on one that hides behind a wrapper. */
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

/** The empty message marks an issue that has none from its author. */
export const RUN_CONFIG: RunConfig = { message: '' };
