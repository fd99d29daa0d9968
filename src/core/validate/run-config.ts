/** The config with which valibot's schemas are run. */
import * as v from 'valibot';
import type { Dataset, Node, RunConfig } from '../specs/node.js';
import { MAX_DEPTH } from '../values/limits.js';

/** The message of `v.setGlobalMessage`. An empty one marks an issue that has no custom message. */
function globalMessage(issue: v.BaseIssue<unknown>): string {
  const message = v.getGlobalMessage(issue.lang);
  return typeof message === 'function' ? message(issue) : (message ?? '');
}

/** Compiled code holds this one object, so what varies between calls is written into it. */
const config = {
  isGuarded: true,
  message: globalMessage,
  lang: undefined as string | undefined,
  maxNesting: MAX_DEPTH,
};

export const RUN_CONFIG: RunConfig = config;

/** Validates a value with a limit on how deep JSON may nest inside its strings. */
export function withNestingLimit(
  limit: number,
  validate: (value: unknown) => Dataset,
  value: unknown,
): Dataset {
  // Re-entrancy: a user's function may validate something else.
  const outer = config.maxNesting;
  config.maxNesting = limit;
  try {
    return validate(value);
  } finally {
    config.maxNesting = outer;
  }
}

/** Runs a node in valibot's current language. */
export function runWithConfig(node: Node, value: unknown): Dataset {
  config.lang = v.getGlobalConfig().lang;
  // An async node outlasts this function, so it gets a snapshot.
  return node['~run']({ value }, node.async ? { ...config } : config);
}
