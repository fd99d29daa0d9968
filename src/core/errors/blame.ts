/** Tells client errors from server faults, which decides what a caller may be told. */
import { BadRequest, McBainError, MethodError } from './errors.js';
import { BadResult, DefinitionError, RollbackError } from './faults.js';

/** Whether an error's class is meant as an answer for the caller, rather than a fault in the API. */
export function isForCaller(error: unknown): error is McBainError {
  if (error instanceof MethodError || error instanceof BadRequest) return true;
  return (
    error instanceof McBainError &&
    !(
      error instanceof BadResult ||
      error instanceof DefinitionError ||
      error instanceof RollbackError
    )
  );
}
