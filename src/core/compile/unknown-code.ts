import * as v from 'valibot';
import { isKnownCode } from '../specs/known-code.js';
import { type Node, ownRunOf } from '../specs/node.js';

const hasDefault = (node: Node): boolean => node.default !== undefined;

/** The helpers whose results decide what a node accepts. Only the installed copy's can be read. */
function helpersOf(node: Node): Record<string, unknown> {
  const { type, entries = {} } = node;
  const copiesOtherKeys = /^(?:loose_object|object_with_rest|record)$/.test(type);
  return {
    ...([node, ...Object.values(entries)].some(hasDefault) && { getDefault: v.getDefault }),
    ...(copiesOtherKeys && { _isValidObjectKey: v._isValidObjectKey }),
    ...(type === 'literal' && { _isSameValueZero: v._isSameValueZero }),
  };
}

/** Names the code that a node runs and no emitter was written against: its own, or a helper's. */
export function unknownCodeOf(node: Node): string | undefined {
  const run = ownRunOf(node);
  const code = node.pipe ? { pipe: run } : { [node.type]: run, ...helpersOf(node) };
  return Object.entries(code).find(([name, found]) => !isKnownCode(name, found))?.[0];
}
