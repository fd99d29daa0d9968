/** The config with which valibot's schemas are run. */
import * as v from 'valibot';
import { MAX_DEPTH } from '../specs/limits.js';
import type { RunConfig } from '../specs/node.js';
import { isObject } from '../specs/type-guards.js';

/** The message of `v.setGlobalMessage`. An empty one marks an issue that has no custom message. */
function globalMessage(issue: v.BaseIssue<unknown>): string {
  const message = v.getGlobalMessage(issue.lang);
  return typeof message === 'function' ? message(issue) : (message ?? '');
}

const nestingLimits = new WeakMap<object, number>();
let maxNesting = MAX_DEPTH;

/** Compiled code holds this one object, so what varies between calls is read through getters. */
export const RUN_CONFIG: RunConfig = {
  isGuarded: true,
  message: globalMessage,
  get lang(): string | undefined {
    return v.getGlobalConfig().lang;
  },
  get maxNesting(): number {
    return maxNesting;
  },
};

/** Sets how deep JSON may nest inside the strings of these parameters, when they are validated. */
export function setNestingLimit(params: object, limit: number): void {
  nestingLimits.set(params, limit);
}

/** Calls `run` with the limit of this value in `RUN_CONFIG`. */
export function withNestingLimit<TResult>(value: unknown, run: () => TResult): TResult {
  const outer = maxNesting;
  maxNesting = (isObject(value) ? nestingLimits.get(value) : undefined) ?? MAX_DEPTH;
  try {
    return run();
  } finally {
    maxNesting = outer;
  }
}
