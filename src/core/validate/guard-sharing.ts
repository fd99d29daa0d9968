/**
 * Memoizes a huge schema's result for each value, until the outermost such schema returns. Where
 * each level uses the next twice, as two options of a union may, time would double with each level.
 */

import { type Dataset, mapDataset, type Node, type RunConfig } from '../specs/node.js';
import { MAX_ISSUES } from '../values/limits.js';
import { isObject } from '../values/type-guards.js';

interface SharingConfig extends RunConfig {
  readonly shared?: Map<Node, Map<unknown, Dataset>>;
}

/** A parent schema mutates the paths of its children's issues, so a memoized dataset is copied. */
export function copyDataset(dataset: Dataset): Dataset {
  const issues = dataset.issues
    ?.slice(0, MAX_ISSUES + 1)
    .map((issue) => ({ ...issue, path: issue.path?.slice() }));
  return { ...dataset, issues };
}

export function guardSharing(node: Node): Node {
  return {
    ...node,
    '~run'(dataset: Dataset, config: SharingConfig): Dataset {
      const { shared = new Map<Node, Map<unknown, Dataset>>() } = config;
      const { value } = dataset;
      const results = shared.get(node) ?? new Map<unknown, Dataset>();
      shared.set(node, results);
      const known = results.get(value);
      if (known) return copyDataset(known);
      const inner: SharingConfig = config.shared ? config : { ...config, shared };
      return mapDataset(node['~run'](dataset, inner), (result) => {
        // An object made from a primitive, as a default is, must be new at each place.
        const isShareable = result.issues || isObject(value) || !isObject(result.value);
        if (isShareable) results.set(value, copyDataset(result));
        return result;
      });
    },
  };
}
