/** Stops validating a collection after `MAX_ISSUES`. valibot has no limit, a denial-of-service risk. */

import { type Dataset, isNode, mapDataset, type Node, type RunConfig } from '../specs/node.js';
import { MAX_ISSUES } from '../values/limits.js';

/** Elements of an async collection that are checked at the same time. */
const BATCH_SIZE = 1000;

/** The config of one run over one collection. Setting its `abortEarly` ends valibot's loop. */
interface Tally extends RunConfig {
  readonly outer: RunConfig;
  /** An async collection reads `abortEarly` only at the end, where it would drop issues. */
  readonly canBreak: boolean;
  issueCount: number;
  batch?: Promise<Dataset>[];
  earlierBatches?: Promise<unknown>;
}

function runElement(element: Node, dataset: Dataset, tally: Tally): Dataset {
  if (tally.issueCount > MAX_ISSUES) return dataset;
  return mapDataset(element['~run'](dataset, tally.outer), (result) => {
    tally.issueCount += result.issues?.length ?? 0;
    if (tally.issueCount > MAX_ISSUES && tally.canBreak) tally.abortEarly = true;
    return result;
  });
}

/** An async collection starts all its elements at once, so this limits concurrency with batches. */
function queueElement(element: Node, dataset: Dataset, tally: Tally): Promise<Dataset> {
  tally.batch ??= [];
  if (tally.batch.length === BATCH_SIZE) {
    tally.earlierBatches = Promise.allSettled(tally.batch.splice(0));
  }
  const result = Promise.resolve(tally.earlierBatches).then(() =>
    runElement(element, dataset, tally),
  );
  tally.batch.push(result);
  return result;
}

function withIssueCount(element: Node): Node {
  const run = element.async ? queueElement : runElement;
  // The collection hands its own config, which is the tally, to each element.
  return {
    ...element,
    '~run': (dataset, tally) => run(element, dataset, tally as Tally) as Dataset,
  };
}

export function guardCollection(node: Node): Node {
  const inner = { ...node };
  for (const property of ['item', 'rest', 'key', 'value'] as const) {
    const element = node[property];
    if (isNode(element)) inner[property] = withIssueCount(element);
  }
  return {
    ...node,
    '~run'(dataset: Dataset, outer: RunConfig): Dataset {
      // The collection itself reads no more of a config than these.
      const { message, lang, abortEarly = false } = outer;
      const tally: Tally = {
        message,
        lang,
        abortEarly,
        outer,
        canBreak: !node.async,
        issueCount: 0,
      };
      return inner['~run'](dataset, tally);
    },
  };
}
