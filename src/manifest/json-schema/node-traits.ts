/** What can be told of a node without running it. */

import { childrenOf, isNode, isOptional, type Node } from '../../core/specs/node.js';
import { presenceRule } from '../../core/specs/rule-nodes.js';
import { isPromise } from '../../core/values/type-guards.js';

/** Actions that neither check a value nor change what it holds. */
export const TYPE_ONLY: ReadonlySet<string> = new Set([
  'brand',
  'flavor',
  'readonly',
  'omitted_keys',
]);

/**
 * The schemas and actions of a pipe in order, with nested pipes flattened. One that occurs again
 * stays whole. `withPipes` lists the pipes themselves as well.
 */
export function stepsOf(start: Node, withPipes = false): Node[] {
  const seen = new Set<Node>();
  function flatten(node: Node): Node[] {
    if (!node.pipe || seen.has(node)) return [node];
    seen.add(node);
    return [...(withPipes ? [node] : []), ...node.pipe.flatMap(flatten)];
  }
  return flatten(start);
}

export function lazyTarget(getter: (input: unknown) => Node): Node | undefined {
  try {
    // A getter that depends on its input has no single schema.
    const target: unknown = getter.length === 0 ? getter(undefined) : undefined;
    if (isPromise(target)) target.catch(() => {});
    return isNode(target) ? target : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a test holds for any node that `next` leads to. Each is visited once. */
export function leadsTo(
  start: Node,
  next: (node: Node) => readonly Node[],
  test: (node: Node) => boolean,
): boolean {
  const reached = new Set([start]);
  for (const node of reached) {
    if (test(node)) return true;
    for (const other of next(node)) reached.add(other);
  }
  return false;
}

/** These drop undeclared keys or elements, or hide what they do. */
const RESHAPING = /^(object|loose_object|object_with_rest|record|tuple|lazy)$/;

/** Whether what comes out may differ from what went in. */
export function mayChangeValue(start: Node): boolean {
  return leadsTo(
    start,
    childrenOf,
    (node) =>
      (node.kind === 'transformation' && !TYPE_ONLY.has(node.type)) ||
      (node.kind === 'schema' && RESHAPING.test(node.type)) ||
      (node.reference === presenceRule && isOptional(node)) ||
      node.default !== undefined ||
      node.standard !== undefined ||
      'fallback' in node,
  );
}
