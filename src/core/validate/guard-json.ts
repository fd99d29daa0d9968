/** Holds JSON inside a string to the nesting limit, since later steps may recurse over it. */

import { addIssue, type Dataset, type Node, type RunConfig } from '../specs/node.js';
import { MAX_DEPTH } from '../values/limits.js';
import { isNestedBeyond } from '../values/nesting.js';

export function guardParseJson(node: Node): Node {
  return {
    ...node,
    '~run'(dataset: Dataset, config: RunConfig): Dataset {
      const text = dataset.value;
      const limit = config.maxNesting ?? MAX_DEPTH;
      const result = node['~run'](dataset, config);
      if (result.issues || !isNestedBeyond(result.value, limit)) return result;
      return addIssue({ value: text }, { kind: 'schema', type: 'max_depth', requirement: limit });
    },
  };
}
