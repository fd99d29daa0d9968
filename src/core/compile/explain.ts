/**
 * Compiled code stops at the first failure and builds no issues. valibot then validates the value
 * again to produce them. The user's functions must not run twice, so compiled code records their
 * results in order (the tape), and this second pass replays them.
 */
import type { Dataset, Node } from '../specs/node.js';
import { guard, guardWith } from '../validate/guard.js';
import { guardDefault } from '../validate/guard-verdict.js';
import { runGuarded } from '../validate/validator.js';
import { emitterOf, isPure } from './emit.js';

export type Explain = (value: unknown, tape?: readonly unknown[]) => Dataset;

/** Compiled code for a part of the schema. It returns undefined for an invalid value. */
export type CompileFastCheck = (
  node: Node,
) => ((value: unknown) => Dataset | undefined) | undefined;

function createReplayer(root: Node, compileFastCheck: CompileFastCheck): Explain {
  let tape: Iterator<unknown> | undefined;

  function withReplay<TArgs extends unknown[], TResult>(
    run: (...args: TArgs) => TResult,
  ): typeof run {
    return (...args) => {
      const step = tape?.next();
      return !step || step.done ? run(...args) : (step.value as TResult);
    };
  }

  /** Most parts of an invalid value are valid, and compiled code accepts those faster than valibot. */
  function withFastCheck(node: Node, guarded: Node): Node {
    const accept = node !== root && node.entries && isPure(node) && compileFastCheck(node);
    if (!accept) return guarded;
    return {
      ...guarded,
      '~run': (dataset, config) => accept(dataset.value) ?? guarded['~run'](dataset, config),
    };
  }

  const replayNodes = new Map<Node, Node>();

  function toReplayNode(node: Node): Node {
    const replayNode = replayNodes.get(node) ?? createReplayNode(node);
    replayNodes.set(node, replayNode);
    return replayNode;
  }

  function createReplayNode(node: Node): Node {
    if (node.twin && emitterOf(node)) return guard(node); // compiled code has recorded nothing of it
    const given = guardDefault(node).default;
    const fallback =
      typeof given === 'function' ? { default: withReplay((...args) => given(...args)) } : {};
    if (emitterOf(node))
      return withFastCheck(node, guardWith({ ...node, ...fallback }, toReplayNode));
    const own = guard(node);
    return {
      ...own,
      ...fallback,
      '~run': withReplay((dataset, config) => own['~run'](dataset, config)),
    };
  }

  const tree = toReplayNode(root);
  return (value, results) => {
    // Re-entrancy: a user's function may call the same method again.
    const outer = tape;
    tape = results?.values();
    try {
      return runGuarded(tree, value);
    } finally {
      tape = outer;
    }
  };
}

export function createExplainer(root: Node, compileFastCheck: CompileFastCheck): Explain {
  let replay: Explain | undefined;
  return (value, tape) => {
    replay ??= createReplayer(root, compileFastCheck);
    return replay(value, tape);
  };
}
