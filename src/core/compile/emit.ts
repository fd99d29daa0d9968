/** Chooses the emitter for each node. A node that has none falls back to valibot. */
import { childrenOf, isTransparent, type Node } from '../specs/node.js';
import { guard, RUN_CONFIG } from '../validate/guard.js';
import { ACTIONS } from './emit-actions.js';
import { HASHES } from './emit-hashes.js';
import { LEAVES } from './emit-leaves.js';
import { LISTS } from './emit-lists.js';
import { RULES } from './emit-rules.js';
import { UNIONS } from './emit-unions.js';
import { WRAPPERS } from './emit-wrappers.js';
import { type Emitter, Program, TooLarge } from './program.js';

let emitters: Map<string, Emitter> | undefined;

/** Factories are keyed by their source text, which is the same in valibot's ESM and CommonJS builds. */
function emitterByFactory({ reference }: Node): Emitter | undefined {
  emitters ??= new Map(
    [LEAVES, ACTIONS, RULES, WRAPPERS, HASHES, LISTS, UNIONS]
      .flat()
      .map(([factory, emitter]) => [String(factory), emitter]),
  );
  return emitters.get(String(reference));
}

const PIPE: Emitter = {
  emit: (node, value, program) =>
    childrenOf(node).reduce((output, item) => program.emit(item, output), value),
};
const METADATA: Emitter = { emit: (_, value) => value };

export function emitterOf(node: Node): Emitter | undefined {
  if (node.kind === 'metadata') return METADATA;
  if (node.async || !isTransparent(node)) return undefined;
  const emitter = node.pipe ? PIPE : emitterByFactory(node);
  return emitter?.covers?.(node, isPure) === false ? undefined : emitter;
}

const purity = new WeakMap<Node, boolean>();

/** Whether validating has no side effects, because no function of the user's runs. */
export function isPure(node: Node): boolean {
  const pure =
    purity.get(node) ??
    (typeof node.default !== 'function' &&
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

/** The program for a schema, unless valibot would do all the work anyway. */
export function programOf(root: Node): Program | undefined {
  if (!emitterOf(root)) return undefined;
  const program = new Program((node, ...rest) =>
    (emitterOf(node)?.emit ?? emitByValibot)(node, ...rest),
  );
  try {
    program.attempt(() =>
      program.line(`return { typed: true, value: ${program.emit(root, 'input')} };`),
    );
    return program;
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
