import type { Dataset, Node } from '../specs/node.js';
import { isStackOverflow } from '../specs/standard-schema.js';
import { guard } from './guard.js';
import { hiddenAsyncError, maxDepthFailure } from './guard-recursion.js';
import { runWithConfig } from './run-config.js';

/** Validates one value. For an async schema it returns a promise of the dataset. */
export type Validator = (value: unknown) => Dataset;

/** valibot leaves a result untyped, yet without issues, when it mistakes a promise for a dataset. */
function assertNoHiddenAsync(dataset: Dataset): Dataset {
  if (!dataset.issues && dataset.typed !== true) throw hiddenAsyncError();
  return dataset;
}

/** Runs a guarded schema. Also catches an async schema or a stack overflow under a wrapper such as `v.message`. */
export function runGuarded(guarded: Node, value: unknown): Dataset {
  try {
    const dataset = runWithConfig(guarded, value);
    if (!guarded.async) return assertNoHiddenAsync(dataset);
    return Promise.resolve(dataset).then(assertNoHiddenAsync) as never; // typed as in `mapDataset`
  } catch (error) {
    if (isStackOverflow(error) && /~run/.test(error.stack ?? '')) return maxDepthFailure(value);
    throw error;
  }
}

/** A validator that runs valibot itself, with no generated code. */
export function interpret(node: Node): Validator {
  const guarded = guard(node);
  return (value) => runGuarded(guarded, value);
}
