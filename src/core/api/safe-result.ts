import { McBainError } from '../errors/errors.js';
import { DefinitionError } from '../errors/faults.js';
import { isThenable } from '../values/type-guards.js';
import type { SafeResult } from './api.types.js';

type Outcome = SafeResult<unknown, McBainError>;

const succeed = (value: unknown): Outcome => ({ ok: true, value });

/** A `DefinitionError` is a bug, like any error that is not mcbain's, so both are rethrown. */
function fail(error: unknown): Outcome {
  if (error instanceof McBainError && !(error instanceof DefinitionError)) {
    return { ok: false, error };
  }
  throw error;
}

/** Runs a call, and returns mcbain's errors as values. */
export function toSafeResult(call: () => unknown): Outcome | PromiseLike<Outcome> {
  try {
    const result = call();
    return isThenable(result) ? result.then(succeed, fail) : succeed(result);
  } catch (error) {
    return fail(error);
  }
}
