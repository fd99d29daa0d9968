/** The config with which valibot's schemas are run. */
import * as v from 'valibot';
import { MAX_DEPTH } from '../specs/limits.js';
import type { Dataset, Node, RunConfig } from '../specs/node.js';
import { isObject } from '../specs/type-guards.js';

/** The message of `v.setGlobalMessage`. An empty one marks an issue that has no custom message. */
function globalMessage(issue: v.BaseIssue<unknown>): string {
  const message = v.getGlobalMessage(issue.lang);
  return typeof message === 'function' ? message(issue) : (message ?? '');
}

/** Compiled code holds this one object, so `runWithConfig` writes into it what varies between calls. */
const config = {
  isGuarded: true,
  message: globalMessage,
  lang: undefined as string | undefined,
  maxNesting: MAX_DEPTH,
};

export const RUN_CONFIG: RunConfig = config;

let nestingLimits: WeakMap<object, number> | undefined;

/** Sets how deep JSON may nest inside the strings of these parameters, when they are validated. */
export function setNestingLimit(params: object, limit: number): void {
  nestingLimits ??= new WeakMap();
  nestingLimits.set(params, limit);
}

/** Runs a node in valibot's current language, and with the nesting limit of this value. */
export function runWithConfig(node: Node, value: unknown): Dataset {
  // Re-entrancy: a user's function may validate something else.
  const outer = config.maxNesting;
  config.maxNesting = (isObject(value) ? nestingLimits?.get(value) : undefined) ?? MAX_DEPTH;
  config.lang = v.getGlobalConfig().lang;
  try {
    // An async node outlasts this function, so it gets a snapshot.
    return node['~run']({ value }, node.async ? { ...config } : config);
  } finally {
    config.maxNesting = outer;
  }
}
