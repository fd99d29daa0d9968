/**
 * Closes three gaps in valibot's object schemas: they accept an array, read inherited properties
 * such as `constructor` and `toString`, and report only the first unknown key.
 */

import { addIssue, type Dataset, mapDataset, type Node, type RunConfig } from '../specs/node.js';
import { MAX_ISSUES } from '../values/limits.js';

/** Whether the key is on `Object.prototype`. Such a key counts as given only as an own property. */
export function isInheritedByAll(key: string): boolean {
  return key in Object.prototype;
}

function withoutInherited(input: object, declared: readonly string[]): object {
  const view: Record<string, unknown> = Object.assign(Object.create(null), input);
  for (const key of declared) {
    if (!isInheritedByAll(key) && key in input) view[key] = Reflect.get(input, key);
  }
  return view;
}

function addOtherUnknownKeys(node: Node, input: object, dataset: Dataset): Dataset {
  const { issues = [] } = dataset;
  const first = issues.at(-1);
  if (first?.expected !== 'never' || first.path?.length !== 1) return dataset;
  if (first.path[0]?.origin !== 'key') return dataset;
  for (const key in input) {
    if (issues.length > MAX_ISSUES) break;
    if (key === first.input || Object.hasOwn(node.entries ?? {}, key)) continue;
    issues.push({ ...first, input: key, path: [{ key, origin: 'key' }] });
  }
  return dataset;
}

export function guardObject(node: Node): Node {
  const declared = Object.keys(node.entries ?? {});
  const hidesInherited = declared.some(isInheritedByAll);
  const message = typeof node.message === 'string' ? node.message : '';
  return {
    ...node,
    '~run'(dataset: Dataset, config: RunConfig): Dataset {
      const input = dataset.value;
      if (Array.isArray(input)) return addIssue(dataset, { kind: 'schema', type: 'hash', message });
      if (typeof input !== 'object' || input === null) return node['~run'](dataset, config);
      if (hidesInherited) dataset.value = withoutInherited(input, declared);
      const result = node['~run'](dataset, config);
      if (node.type !== 'strict_object') return result;
      return mapDataset(result, (settled) => addOtherUnknownKeys(node, input, settled));
    },
  };
}
