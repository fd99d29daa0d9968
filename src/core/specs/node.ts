/**
 * valibot's run-time protocol, as this package uses it. valibot's own types describe each schema
 * precisely; code that walks any schema needs one loose view of them all.
 */

import * as v from 'valibot';
import { isPromise } from '../values/type-guards.js';
import { isKnownCode } from './known-code.js';
import type { Schema } from './spec.types.js';

export interface PathItem {
  readonly key?: unknown;
  readonly value?: unknown;
  readonly origin?: string;
}

export interface NodeIssue {
  kind: string;
  type: string;
  input: unknown;
  message: string;
  /** The message is a placeholder, which `issues` replaces with plain English. */
  generic?: boolean;
  expected?: string | null | undefined;
  requirement?: unknown;
  path?: PathItem[] | undefined;
}

export interface Dataset {
  value: unknown;
  typed?: boolean;
  issues?: NodeIssue[] | undefined;
  /** Compiled code has seen that nothing it copied had a `toJSON`. */
  lostNoToJson?: boolean;
}

export interface RunConfig {
  message?: unknown;
  abortEarly?: boolean;
  readonly lang?: string | undefined;
  /** Set when this package runs the schema, and not the user's own `v.parse`. */
  readonly isGuarded?: boolean;
  /** How deep JSON inside a string may nest. */
  readonly maxNesting?: number;
}

/** An async node returns a promise of the dataset instead. */
export type Run = (this: Node, dataset: Dataset, config: RunConfig) => Dataset;

/** A schema, or an action of a pipe. */
export interface Node {
  readonly kind: string;
  readonly type: string;
  readonly async?: boolean;
  readonly reference?: unknown;
  readonly expects?: string | null;
  readonly message?: unknown;
  readonly requirement?: unknown;
  /** The predicate of `v.custom`. */
  readonly check?: unknown;
  /** The function of `v.transform`, `v.filterItems` and the like. */
  readonly operation?: unknown;
  readonly cache?: unknown;
  readonly default?: unknown;
  readonly fallback?: unknown;
  readonly literal?: unknown;
  readonly metadata?: Readonly<Record<string | symbol, unknown>>;
  readonly description?: string;
  readonly pipe?: readonly Node[];
  readonly wrapped?: Node;
  /** The schema of `v.args` or `v.returns`. */
  readonly schema?: Node;
  readonly item?: Node;
  readonly items?: readonly Node[];
  readonly rest?: Node;
  readonly entries?: Readonly<Record<string, Node>>;
  /** Schemas for a union, variant or intersection; plain values for a picklist. */
  readonly options?: readonly unknown[];
  /** A schema for a record or map; the discriminator's name for a variant. */
  readonly key?: Node | string;
  readonly value?: Node;
  readonly getter?: (input: unknown) => Node;
  /** The Standard Schema that this node runs. */
  readonly standard?: Schema;
  /** A valibot schema that gives the same output for whatever it accepts, for the compiler. */
  readonly twin?: Node | undefined;
  readonly '~run': Run;
}

/** The key in `v.metadata()` under which a spec of `mcbain/schemas` adds JSON Schema keywords. */
export const KEYWORDS = '~keywords';

export function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && '~run' in value && 'kind' in value;
}

/** Views a schema that valibot built as a node. */
export function asNode(schema: { readonly kind: string }): Node {
  return schema as Node;
}

export function pipeOf(items: readonly Node[]): Node {
  const pipe = items.some((item) => item.async) ? v.pipeAsync : v.pipe;
  return Reflect.apply(pipe, undefined, items);
}

/** The schema and actions of a pipe in order, with nested pipes flattened. */
export function flatPipe(node: Node): Node[] {
  return node.pipe ? node.pipe.flatMap(flatPipe) : [node];
}

/** Whether an object may omit a key that has this schema. */
export function isOptional({ type }: Node): boolean {
  return type === 'optional' || type === 'exact_optional' || type === 'nullish';
}

/** The `~run` that each hook stands in for (see `guard-wrapped.ts`). */
export const hookedRuns = new WeakMap<Run, Run>();

export function ownRunOf({ '~run': run }: Node): Run {
  return hookedRuns.get(run) ?? run;
}

/** Whether `pipeOf` would make a pipe that runs as this one does. */
function canRebuildPipe(node: Node): boolean {
  const [name, pipe] = node.async ? ['pipeAsync', v.pipeAsync] : ['pipe', v.pipe];
  const installed: unknown = Reflect.apply(pipe, undefined, [{}])['~run'];
  const run = ownRunOf(node);
  return (
    String(run) === String(installed) || (isKnownCode(name, run) && isKnownCode(name, installed))
  );
}

/**
 * Whether a copy of the node with other properties would use them. `v.message`, `v.config`,
 * `v.fallback`, `v.cache` and `v.forward` copy a node's properties but run the original from a
 * closure, and set no flag. So this compares source text: an unwrapped node's `~run` is part of its
 * factory's source. What that `~run` accepts is another question, which `isKnownCode` answers.
 */
export function isTransparent(node: Node): boolean {
  return node.pipe ? canRebuildPipe(node) : String(node.reference).includes(String(ownRunOf(node)));
}

const CHILD_PROPERTIES = ['wrapped', 'item', 'rest', 'key', 'value'] as const;

/** A copy of a schema in which each schema or action directly inside it is replaced. */
export function mapChildren(node: Node, replace: (child: Node) => Node): Node {
  if (node.pipe) return pipeOf(node.pipe.map((item) => replace(item)));
  const copy: { -readonly [TKey in keyof Node]: Node[TKey] } = { ...node };
  if (node.kind !== 'schema') return copy;
  for (const property of CHILD_PROPERTIES) {
    const child = node[property];
    if (isNode(child)) copy[property] = replace(child);
  }
  if (node.items) copy.items = node.items.map((item) => replace(item));
  if (node.options?.every(isNode)) copy.options = node.options.map((option) => replace(option));
  if (node.entries) {
    const entries = Object.entries(node.entries);
    copy.entries = Object.fromEntries(entries.map(([key, entry]) => [key, replace(entry)]));
  }
  return copy;
}

/** The schemas and actions directly inside a node. It does not follow `v.lazy`. */
export function childrenOf(node: Node): readonly Node[] {
  if (node.pipe) return node.pipe;
  if (node.kind !== 'schema') return [];
  return [
    ...CHILD_PROPERTIES.map((property) => node[property]),
    ...(node.items ?? []),
    ...(node.options ?? []),
    ...Object.values(node.entries ?? {}),
  ].filter(isNode);
}

/** Records a failure as valibot does. */
export function addIssue(
  dataset: Dataset,
  issue: Pick<NodeIssue, 'kind' | 'type'> & Partial<NodeIssue>,
): Dataset {
  if (issue.kind === 'schema') dataset.typed = false;
  dataset.issues ??= [];
  const message = issue.message || `Failed the rule ${issue.type}`;
  dataset.issues.push({ input: dataset.value, ...issue, message, generic: !issue.message });
  return dataset;
}

/** Applies `next` to a dataset, or to the promise of one that an async node returned. */
export function mapDataset<TNext>(dataset: Dataset, next: (dataset: Dataset) => TNext): TNext {
  // The promise is typed as a dataset, as it is throughout valibot's own `~run` protocol.
  return isPromise(dataset) ? (dataset.then(next as never) as never) : next(dataset);
}
