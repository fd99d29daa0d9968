/**
 * Guards the user's functions behind `v.message`, `v.config`, `v.fallback`, `v.cache` and
 * `v.forward`. Such a wrapper runs its schema from a closure, so no guarded copy can take its place.
 */
import * as v from 'valibot';
import { isHuge } from '../specs/expanded-size.js';
import { isKnownCode } from '../specs/known-code.js';
import {
  childrenOf,
  type Dataset,
  hookedRuns,
  isTransparent,
  type Node,
  type NodeIssue,
  ownRunOf,
  type Run,
  type RunConfig,
} from '../specs/node.js';
import { isAsyncFunction, isThenable } from '../values/type-guards.js';
import { hiddenAsyncError } from './guard-recursion.js';
import { computesValue, guardDefault, refuseThenable, verdictProperty } from './guard-verdict.js';

type Guard = (node: Node) => Node;

/** The nodes that can be rebuilt without their wrapper, since all that they use is a property. */
const REBUILDABLE =
  /^(?:custom|lazy|check|partial_check|check_items|every_item|some_item|guard|filter_items|find_item|sort_items)$/;

function needsHook(node: Node): boolean {
  if (isHuge(node) || computesValue(node)) return true;
  if (node.pipe) return false;
  const transforms = /^(?:parse_json|raw_transform|transform|map_items|reduce_items)$/;
  return node.type === 'lazy' || transforms.test(node.type) || verdictProperty(node) !== undefined;
}

/**
 * A wrapper shares its children with the schema that it hides. So a child that needs a guard gets a
 * hook in its `~run`. The hook acts only on our config: in the user's own `v.parse`, nothing changes.
 * A guarded copy cannot do this job: it could get the message of `v.message` only by running a failed
 * check again, and it would skip any wrapper that this one hides.
 */
function addHook(node: Node, guard: Guard): void {
  const run = ownRunOf(node);
  const guarded = guard({ ...node, '~run': run });
  const hook: Run = function (dataset, config) {
    if (this !== node || !config.isGuarded) return run.call(this, dataset, config);
    // An object calls the default of an omitted key itself.
    if (computesValue(node)) refuseThenable(dataset.value, 'default', 'v.optionalAsync');
    return guarded['~run'](dataset, config);
  };
  hookedRuns.set(hook, run);
  if (Reflect.set(node, '~run', hook)) return;
  // A frozen node takes no hook, which leaves only the kind of its function to go by.
  const property = verdictProperty(node);
  if (property && isAsyncFunction(node[property])) throw hiddenAsyncError();
}

const visited = new WeakSet<Node>();

function hookChildren(parent: Node, guard: Guard): void {
  for (const node of childrenOf(parent)) {
    if (visited.has(node)) continue;
    hookChildren(node, guard);
    if (needsHook(node)) addHook(node, guard);
    visited.add(node);
  }
}

/** Lets `v.forward` set the paths of new issues. Its action skips a dataset that is not typed. */
function forwardIssues(wrapper: Node, value: unknown, added: NodeIssue[], config: RunConfig): void {
  let hasReachedAction = false;
  const dataset: Dataset = {
    value,
    get typed(): boolean {
      hasReachedAction = true;
      return false;
    },
    get issues(): NodeIssue[] | undefined {
      return hasReachedAction ? added : undefined;
    },
  };
  wrapper['~run'](dataset, config);
}

/** Keeps the results in the user's own cache, under keys of their own, so that clearing it works. */
function withCacheOf({ cache }: Node, node: Node): Node {
  if (!cache) return node;
  const store = cache as v.Cache<unknown>; // only `v.cache` sets this property
  const view: Omit<typeof store, 'clear'> = {
    key: (input, config) => `guarded|${store.key(input, config)}`,
    get: (key) => store.get(key),
    set: (key, value) => store.set(key, value),
  };
  return { ...Reflect.apply(v.cache, undefined, [node]), cache: view };
}

/** For a wrapper directly around the user's function: a rebuilt node gives the verdict. */
function guardWrappedLeaf(wrapper: Node, run: Run, guard: Guard): Node {
  const bare = withCacheOf(wrapper, guard({ ...wrapper, fallback: undefined, '~run': run }));
  const name = ['forward', 'fallback', 'message', 'config', 'cache'].find((known) =>
    isKnownCode(known, ownRunOf(wrapper)),
  );
  if (name === 'fallback') return Reflect.apply(v.fallback, undefined, [bare, wrapper.fallback]);
  return {
    ...wrapper,
    '~run'(dataset: Dataset, config: RunConfig): Dataset {
      const count = dataset.issues?.length ?? 0;
      const result = bare['~run']({ ...dataset, issues: dataset.issues?.slice() }, config);
      // A wrapper of unknown code may be stricter than what it wraps, so it has the last word.
      if (!name) return wrapper['~run'](dataset, config);
      const added = result.issues?.slice(count) ?? [];
      if (added.length === 0) return result;
      if (name === 'forward') {
        forwardIssues(wrapper, dataset.value, added, config);
        return result;
      }
      if (added[0]?.type === 'max_depth') return result;
      // Only the wrapper knows its message, or the fallback that it hides.
      const worded = wrapper['~run'](dataset, config);
      return worded.issues || wrapper.fallback !== undefined ? worded : result;
    },
  };
}

/** A default or a fallback inside the wrapper is out of reach, but its promise shows in the output. */
function guardOutput(node: Node): Node {
  return {
    ...node,
    '~run'(dataset: Dataset, config: RunConfig): Dataset {
      const input = dataset.value;
      const result = node['~run'](dataset, config);
      if (!isThenable(input)) refuseThenable(result.value, 'default or fallback', 'its async form');
      return result;
    },
  };
}

export function guardWrapped(wrapper: Node, guard: Guard): Node {
  hookChildren(wrapper, guard);
  let node = guardDefault(wrapper);
  const { reference } = node;
  if (!node.pipe && REBUILDABLE.test(node.type) && typeof reference === 'function') {
    const rebuilt: Node = reference();
    if (!rebuilt.async && rebuilt.type === node.type && isTransparent(rebuilt)) {
      node = node.async
        ? guardBeforeAsync(node, guard({ ...node, async: false, '~run': rebuilt['~run'] }))
        : guardWrappedLeaf(node, rebuilt['~run'], guard);
    }
  }
  return computesValue(node) ? guardOutput(node) : node;
}

/** `v.fallbackAsync` and the like, directly around a synchronous function, which is tried first. */
function guardBeforeAsync(wrapper: Node, bare: Node): Node {
  const run = async (dataset: Dataset, config: RunConfig): Promise<Dataset> => {
    bare['~run']({ ...dataset, issues: dataset.issues?.slice() }, config);
    return wrapper['~run'](dataset, config);
  };
  return { ...wrapper, '~run': run as never }; // an async node's promise is typed as a dataset
}
