/**
 * Makes a valibot schema safe for untrusted input. The guarded copy gives the same output for
 * valid input. Each `guard-*.ts` file describes the gaps that it closes.
 */

import { isHuge } from '../specs/expanded-size.js';
import { matches } from '../specs/measures.js';
import { type Dataset, isTransparent, mapChildren, mapDataset, type Node } from '../specs/node.js';
import { deepCopy, isCopyable } from '../values/deep-copy.js';
import { isRegExp } from '../values/type-guards.js';
import { guardCollection } from './guard-collection.js';
import { guardParseJson } from './guard-json.js';
import { guardObject } from './guard-object.js';
import { guardRecursion } from './guard-recursion.js';
import { guardSharing } from './guard-sharing.js';
import { guardDefault, guardRawTransform, guardTransform, guardVerdict } from './guard-verdict.js';
import { guardWrapped } from './guard-wrapped.js';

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

/** An async object awaits the default of an omitted key itself, so there it may be a promise. */
function allowAsyncDefaults(node: Node, original: Node): Node {
  if (!node.async || !node.entries) return node;
  const entries = Object.entries(node.entries).map(([key, entry]): [string, Node] => {
    const given = original.entries?.[key];
    if (!given || typeof (given.default ?? given.fallback) !== 'function') return [key, entry];
    const run: Node['~run'] = (dataset, config) => entry['~run'](dataset, config);
    return [key, { ...entry, default: given.default, fallback: given.fallback, '~run': run }];
  });
  return { ...node, entries: Object.fromEntries(entries) };
}

/** A pattern with the `g` or `y` flag is stateful: each test would start at its `lastIndex`. */
function ignoreLastIndex(node: Node): Node {
  const pattern = node.requirement;
  if (!isRegExp(pattern) || !(pattern.global || pattern.sticky)) return node;
  const test = (text: string): boolean => matches(text, pattern);
  return { ...node, requirement: Object.assign(new RegExp(pattern), { test }) };
}

/** Each call gets its own copy, so that mutating a default does not affect later calls. */
function copyDefault(node: Node): Node {
  const value = node.default;
  return isCopyable(value) ? { ...node, default: (): unknown => deepCopy(value) } : node;
}

/** `v.args` and `v.returns` run a schema later, when the function is called. */
const guardLaterSchema: Guard = (node) =>
  node.schema ? { ...node, schema: guard(node.schema) } : node;

const guardLazy: Guard = (node) => guardRecursion(node, guard);

/** These change a node's properties, so they apply only to a transparent node (see `isTransparent`). */
const INNER: ReadonlyMap<string, Guard> = new Map([
  ...['array', 'tuple_with_rest', 'object_with_rest', 'record', 'map', 'set'].map(
    (type): [string, Guard] => [type, guardCollection],
  ),
  ...['transform', 'map_items', 'reduce_items'].map((type): [string, Guard] => [
    type,
    guardTransform,
  ]),
  ['regex', ignoreLastIndex],
  ['lazy', guardLazy],
  ['args', guardLaterSchema],
  ['returns', guardLaterSchema],
]);

/** These wrap a node's `~run`, so they also apply under a wrapper such as `v.message`. */
const OUTER: ReadonlyMap<string, Guard> = new Map([
  ...['object', 'loose_object', 'strict_object', 'object_with_rest', 'record', 'variant'].map(
    (type): [string, Guard] => [type, guardObject],
  ),
  ...['picklist', 'enum', 'literal'].map((type): [string, Guard] => [type, addChoicesToIssues]),
  ['parse_json', guardParseJson],
  ['raw_transform', guardRawTransform],
]);

/** Guards one node, and leaves the nodes inside it to `guardChild`. */
export function guardWith(node: Node, guardChild: Guard): Node {
  if (node.kind === 'metadata') return node;
  let guarded: Node;
  if (isTransparent(node)) {
    guarded = mapChildren(node, guardChild);
    if (node.pipe) return guarded;
    guarded = guardVerdict(guardDefault(copyDefault(allowAsyncDefaults(guarded, node))));
    guarded = INNER.get(node.type)?.(guarded) ?? guarded;
    if (node.operation === JSON.parse) guarded = guardParseJson(guarded);
  } else {
    guarded = guardWrapped(node, guard);
  }
  if (node.fallback !== undefined) return guarded;
  return OUTER.get(node.type)?.(guarded) ?? guarded;
}

const guarded = new WeakMap<Node, Node>();

export function guard(node: Node): Node {
  let result = guarded.get(node);
  if (!result) {
    result = guardWith(node, guard);
    if (isHuge(node)) result = guardSharing(result);
    guarded.set(node, result);
  }
  return result;
}
