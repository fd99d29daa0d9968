/** Tells valibot's own schemas and actions from those that a user wrote under the same type. */
import { isTransparent, type Node } from '../node.js';
import { VALIBOT_FINGERPRINTS } from '../valibot-fingerprints.js';

/** The first properties of each node that valibot makes, which no minifier renames or reorders. */
const FIRST_KEYS = /^kind,type,reference,(?:expects,)?async,/;

/**
 * Whether a node is of a type that is compiled, and is laid out as valibot's are. Comparing it with
 * valibot's factories would put them all in every bundle. This only decides whether to warn, and
 * never what is trusted.
 */
export function isValibotsOwn(node: Node): boolean {
  if (!isTransparent(node)) return false;
  if (node.pipe) return true;
  return (
    Object.hasOwn(VALIBOT_FINGERPRINTS, node.type) && FIRST_KEYS.test(Object.keys(node).join())
  );
}
