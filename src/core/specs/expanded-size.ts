import { childrenOf, type Node } from './node.js';

/** A schema that expands to more nodes is not compiled, and its results are memoized instead. */
const MAX_NODES = 10_000;

const sizes = new WeakMap<Node, number>();

function expandedSize(node: Node): number {
  let size = sizes.get(node);
  if (size === undefined) {
    size = childrenOf(node).reduce((sum, child) => sum + expandedSize(child), 1);
    if (size > 1) sizes.set(node, size);
  }
  return size;
}

/** A shared schema counts at each use, so a short declaration can expand exponentially. */
export function isHuge(node: Node): boolean {
  return expandedSize(node) > MAX_NODES;
}

/** Whether a large schema is mostly repetition, so that its code would far outgrow its declaration. */
export function isRepetitive(root: Node): boolean {
  const size = expandedSize(root);
  if (size <= MAX_NODES / 20) return false;
  const distinct = new Set([root]);
  let uses = 1;
  for (const node of distinct) {
    for (const child of childrenOf(node)) {
      distinct.add(child);
      uses++;
    }
  }
  return size > 10 * uses;
}
