/** Chooses the emitter for each node. A node that has none falls back to valibot. */

import { isHuge, isRepetitive } from '../specs/expanded-size.js';
import { childrenOf, isTransparent, type Node } from '../specs/node.js';
import { guard } from '../validate/guard.js';
import { RUN_CONFIG } from '../validate/run-config.js';
import { UNCHECKED } from './conditions.js';
import { ACTIONS } from './emit-actions.js';
import { HASHES } from './emit-hashes.js';
import { LEAVES } from './emit-leaves.js';
import { LISTS } from './emit-lists.js';
import { RULES } from './emit-rules.js';
import { STANDARD, TWIN } from './emit-standard.js';
import { UNIONS } from './emit-unions.js';
import { WRAPPERS } from './emit-wrappers.js';
import { type Emitter, Program } from './program.js';
import { unknownCodeOf } from './unknown-code.js';

const PIPE: Emitter = {
  emit: (node, value, program) =>
    childrenOf(node).reduce((output, item) => program.emit(item, output), value),
};

let emitters: Map<unknown, Emitter> | undefined;

/** An emitter imitates certain code, so it serves only the nodes that run that very code. */
export function findEmitter(node: Node): Emitter | undefined {
  if (node.pipe) return unknownCodeOf(node) ? undefined : PIPE;
  if (node.twin) return TWIN;
  if (STANDARD.has(node.type)) return STANDARD.get(node.type);
  emitters ??= new Map([LEAVES, ACTIONS, RULES, WRAPPERS, HASHES, LISTS, UNIONS].flat());
  const ofRule = emitters.get(node.reference);
  if (ofRule) return isTransparent(node) ? ofRule : undefined;
  return unknownCodeOf(node) ? undefined : emitters.get(node.type);
}

export function emitterOf(node: Node): Emitter | undefined {
  if (node.kind === 'metadata') return UNCHECKED;
  const emitter = node.async ? undefined : findEmitter(node);
  return emitter?.covers?.(node, isPure) === false ? undefined : emitter;
}

const purity = new WeakMap<Node, boolean>();

/** Whether validating has no side effects, because no function of the user's runs. */
export function isPure(node: Node): boolean {
  const pure =
    purity.get(node) ??
    ((typeof node.default !== 'function' || node.twin !== undefined) &&
      emitterOf(node) !== undefined &&
      childrenOf(node).every(isPure));
  purity.set(node, pure);
  return pure;
}

function emitByValibot(node: Node, value: string, program: Program): string {
  const dataset =
    node.kind === 'schema' ? `{ value: ${value} }` : `{ typed: true, value: ${value} }`;
  const result = program.effect(
    `${program.data(guard(node))}["~run"](${dataset}, ${program.data(RUN_CONFIG)})`,
  );
  program.require(`${result}.typed && !${result}.issues`);
  return program.variable(`${result}.value`);
}

/** The program for a schema, unless valibot would do all the work anyway. That for a result also sets `lostNoToJson`. */
export function programOf(root: Node, isResult = false): Program | undefined {
  if (isHuge(root) || isRepetitive(root) || !emitterOf(root)) return undefined;
  const program = new Program(
    (node, ...rest) => (emitterOf(node)?.emit ?? emitByValibot)(node, ...rest),
    (node) => (emitterOf(node) && node.twin) || node,
  );
  if (isResult && isPure(root)) program.sawToJson = program.variable('false');
  const { sawToJson } = program;
  const more = sawToJson ? `, lostNoToJson: !${sawToJson}` : '';
  program.attempt(() =>
    program.line(`return { typed: true, value: ${program.emit(root, 'input')}${more} };`),
  );
  return program;
}
