/**
 * Compiled code stops at the first failure and says nothing of it. valibot then checks the value
 * again, so that every reject is its own. Up to that failure it meets the user's functions in the
 * same order, and takes their results from the tape instead of running them a second time.
 */
import type { Dataset, Node } from '../spec/node.js';
import { guard, guardWith } from '../validate/guard.js';
import { runGuarded } from '../validate/validator.js';
import { emitterOf } from './emit.js';

export type Explain = (value: unknown, tape?: readonly unknown[]) => Dataset;

function replayer(root: Node): Explain {
  let tape: Iterator<unknown> | undefined;

  function replaying<TArgs extends unknown[], TResult>(
    run: (...args: TArgs) => TResult,
  ): typeof run {
    return (...args) => {
      const step = tape?.next();
      return !step || step.done ? run(...args) : (step.value as TResult);
    };
  }

  function taped(node: Node): Node {
    const given = node.default;
    const fallback =
      typeof given === 'function' ? { default: replaying((...args) => given(...args)) } : {};
    if (emitterOf(node)) return guardWith({ ...node, ...fallback }, taped);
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

export function explainer(root: Node): Explain {
  let replay: Explain | undefined;
  return (value, tape) => {
    if (!tape?.length) return runGuarded(guard(root), value);
    replay ??= replayer(root);
    return replay(value, tape);
  };
}
