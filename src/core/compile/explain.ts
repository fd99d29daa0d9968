/**
 * Compiled code stops at the first failure and says nothing of it. valibot then checks the value
 * again, so that every reject is its own. Up to that failure it meets the user's functions in the
 * same order, and takes their results from the tape instead of running them a second time.
 */
import type { Dataset, Node } from '../specs/node.js';
import { guard, guardWith } from '../validate/guard.js';
import { runGuarded } from '../validate/validator.js';
import { emitterOf, isPure } from './emit.js';

export type Explain = (value: unknown, tape?: readonly unknown[]) => Dataset;

/** Compiled code for a part of the schema. It gives nothing for a bad value. */
export type Quick = (node: Node) => ((value: unknown) => Dataset | undefined) | undefined;

function replayer(root: Node, quick: Quick): Explain {
  let tape: Iterator<unknown> | undefined;

  function replaying<TArgs extends unknown[], TResult>(
    run: (...args: TArgs) => TResult,
  ): typeof run {
    return (...args) => {
      const step = tape?.next();
      return !step || step.done ? run(...args) : (step.value as TResult);
    };
  }

  /** Most of a bad value is good, and valibot need not go through those parts. */
  function skippingGood(node: Node, guarded: Node): Node {
    const accept = node !== root && node.entries && isPure(node) && quick(node);
    if (!accept) return guarded;
    return {
      ...guarded,
      '~run': (dataset, config) => accept(dataset.value) ?? guarded['~run'](dataset, config),
    };
  }

  function taped(node: Node): Node {
    const given = node.default;
    const fallback =
      typeof given === 'function' ? { default: replaying((...args) => given(...args)) } : {};
    if (emitterOf(node)) return skippingGood(node, guardWith({ ...node, ...fallback }, taped));
    const own = guard(node);
    return {
      ...own,
      ...fallback,
      '~run': replaying((dataset, config) => own['~run'](dataset, config)),
    };
  }

  const tree = taped(root);
  return (value, results) => {
    // A user's function may call the same method again.
    const outer = tape;
    tape = results?.values();
    try {
      return runGuarded(tree, value);
    } finally {
      tape = outer;
    }
  };
}

export function explainer(root: Node, quick: Quick): Explain {
  let replay: Explain | undefined;
  return (value, tape) => {
    replay ??= replayer(root, quick);
    return replay(value, tape);
  };
}
