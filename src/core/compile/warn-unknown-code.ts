/** Warns when a spec would be compiled, if only valibot's code were recognised. */
import { isHuge, isRepetitive } from '../specs/expanded-size.js';
import { isValibotsOwn } from '../specs/libraries/valibot.js';
import { childrenOf, type Node } from '../specs/node.js';
import { warnOfSlowPath } from '../specs/slow-path-warning.js';
import { VALIBOT_VERSION } from '../specs/valibot-fingerprints.js';
import { findEmitter } from './emit.js';
import { unknownCodeOf } from './unknown-code.js';

const MAX_NAMES = 5;

/** It does not look inside what is never compiled, such as an async schema or one of the user's. */
function unknownCodeIn(root: Node): string[] {
  const names = new Set<string | undefined>();
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.async || node.kind === 'metadata') continue;
    if (!findEmitter(node)) {
      if (!isValibotsOwn(node)) continue;
      names.add(unknownCodeOf(node));
    }
    for (const child of node.twin ? [node.twin] : childrenOf(node)) nodes.add(child);
  }
  return [...names].filter((name) => name !== undefined);
}

const toCamelCase = (type: string): string =>
  type.replace(/(?<=[a-z])_(.)/g, (_, letter: string) => letter.toUpperCase());

export function warnOfUnknownCode(root: Node): void {
  const names = isHuge(root) || isRepetitive(root) ? [] : unknownCodeIn(root);
  if (names.length === 0) return;
  const shown = names.slice(0, MAX_NAMES).map((name) => `v.${toCamelCase(name)}`);
  const others = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
  warnOfSlowPath(
    'valibot',
    `The code of ${shown.join(', ')}${others} is not recognised, so it is not compiled`,
    `install valibot@${VALIBOT_VERSION} without patches and keep it from your minifier, or update mcbain`,
  );
}
