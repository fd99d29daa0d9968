/**
 * Guards `v.lazy` against a stack overflow on a cyclic or very deep value, exponential time in
 * recursive unions, and an async schema inside a synchronous one.
 */

import { DefinitionError } from '../errors/faults.js';
import { faultOfPart, faultOfParts } from '../specs/misplaced.js';
import {
  addIssue,
  childrenOf,
  type Dataset,
  mapDataset,
  type Node,
  type RunConfig,
} from '../specs/node.js';
import { MAX_DEPTH } from '../values/limits.js';
import { isPromise } from '../values/type-guards.js';
import { copyDataset } from './guard-sharing.js';
import { refuseThenable } from './guard-verdict.js';

interface RecursionConfig extends RunConfig {
  depth?: number;
  /** Memoizes each lazy node's result for each object, until the outermost one returns. */
  seen?: Map<Node, Map<unknown, Dataset>>;
}

/** Unwinds all levels at once, since trying each union option on a cyclic value takes exponential time. */
class TooDeep {}

export function maxDepthFailure(value: unknown): Dataset {
  return addIssue({ value }, { kind: 'schema', type: 'max_depth', requirement: MAX_DEPTH });
}

export function hiddenAsyncError(): DefinitionError {
  return new DefinitionError(
    'An async schema is hidden inside a synchronous one. Use v.lazyAsync, and the async form of each schema around it.',
  );
}

const checked = new WeakSet<Node>();

/** What a getter returns was out of sight when the spec was declared, so it is checked now. */
function checkTarget(node: Node): void {
  if (checked.has(node)) return;
  const fault = faultOfPart(node, 'lazy') ?? faultOfParts(node);
  if (fault) throw new DefinitionError(`In a lazy schema, ${fault}`);
  for (const child of childrenOf(node)) checkTarget(child);
  checked.add(node);
}

export function guardRecursion(node: Node, guard: (node: Node) => Node): Node {
  function guardTarget(target: Node): Node {
    checkTarget(target);
    if (target.async && !node.async) throw hiddenAsyncError();
    return guard(target);
  }

  const lazy: Node = {
    ...node,
    getter(value: unknown): Node {
      const target = node.getter?.(value) as Node; // every lazy node has a getter
      if (node.async) return Promise.resolve(target).then(guardTarget) as never;
      return guardTarget(refuseThenable(target, 'getter', 'v.lazyAsync'));
    },
  };

  function descend(dataset: Dataset, config: RecursionConfig): Dataset {
    const { depth = 0, seen = new Map<Node, Map<unknown, Dataset>>() } = config;
    const { value } = dataset;
    if (depth >= MAX_DEPTH) throw new TooDeep();
    const results = seen.get(node) ?? new Map<unknown, Dataset>();
    seen.set(node, results);
    const known = results.get(value);
    if (known) return copyDataset(known);

    const deeper: RecursionConfig = { ...config, depth: depth + 1, seen };
    return mapDataset(lazy['~run'](dataset, deeper), (result) => {
      if (typeof value === 'object') results.set(value, copyDataset(result));
      return result;
    });
  }

  return {
    ...node,
    '~run'(dataset: Dataset, config: RecursionConfig): Dataset {
      if (config.depth) return descend(dataset, config);
      const { value } = dataset;
      const recover = (error: unknown): Dataset => {
        if (error instanceof TooDeep) return maxDepthFailure(value);
        throw error;
      };
      try {
        const result = descend(dataset, config);
        return isPromise(result) ? (result.catch(recover) as never) : result;
      } catch (error) {
        return recover(error);
      }
    },
  };
}
