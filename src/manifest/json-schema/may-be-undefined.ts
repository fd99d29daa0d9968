/** JSON has no `undefined`, so a key or an element that may be one may be missing or `null`. */
import { isNode, isOptional, type Node } from '../../core/specs/node.js';
import type { Side } from '../../core/specs/spec.types.js';
import { lazyTarget, leadsTo } from './node-traits.js';
import { acceptsUndefined } from './standard-schema.js';

const TAKES_UNDEFINED = /^(any|unknown|undefined|void|undefinedable|custom)$/;
const REFUSES_UNDEFINED = /^(required|non_optional|non_nullish)$/;

/** Ends the walk of a lazy getter that builds a new schema on each call. */
const MAX_LAZY = 64;

/** Whether `undefined` may pass as the input, or come out as the output. */
export function mayBeUndefined(start: Node, side: Side): boolean {
  let lazyCount = 0;
  const isFilled = (node: Node): boolean =>
    side === 'output' && isOptional(node) && node.default !== undefined;
  function sameValue(node: Node): readonly Node[] {
    if (node.pipe) return side === 'input' ? node.pipe.slice(0, 1) : node.pipe;
    if (node.wrapped) return REFUSES_UNDEFINED.test(node.type) ? [] : [node.wrapped];
    if (node.options) return node.options.filter(isNode);
    const target = node.getter && lazyCount++ < MAX_LAZY && lazyTarget(node.getter);
    return target ? [target] : [];
  }
  return leadsTo(start, sameValue, (node) => {
    if ('fallback' in node && (side === 'input' || node.fallback === undefined)) return true;
    if (node.pipe || isFilled(node)) return false;
    if (node.standard) return side === 'input' && acceptsUndefined(node.standard);
    if (node.getter && !node.options) return !lazyTarget(node.getter);
    return node.kind === 'schema' && (isOptional(node) || TAKES_UNDEFINED.test(node.type));
  });
}
