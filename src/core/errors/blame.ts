/** Tells client errors from server faults, which decides what a caller may be told. */
import {
  BadRequest,
  BadResult,
  DefinitionError,
  McBainError,
  NotFound,
  RollbackError,
} from './errors.js';

const FROM_SIBLING = Symbol.for('mcbain.fromSibling');

/** Rethrows an error from a sibling call, marked as the calling method's fault and not its caller's. */
export function rethrowAsMethodFault(error: unknown): never {
  if (error instanceof NotFound || error instanceof BadRequest) {
    Reflect.defineProperty(error, FROM_SIBLING, { value: true });
  }
  throw error;
}

/** Whether an error is an answer meant for the caller, rather than a fault in the API. */
export function isForCaller(error: unknown): error is McBainError {
  return (
    error instanceof McBainError &&
    !(
      error instanceof BadResult ||
      error instanceof DefinitionError ||
      error instanceof RollbackError ||
      FROM_SIBLING in error
    )
  );
}
