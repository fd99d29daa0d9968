/** The errors that are the API's own fault. A client never gets one, so its bundle leaves them out. */
import { brand, type Findings, McBainError, ValidationError } from './errors.js';
import { messageOf } from './thrown.js';

/** The callback's result failed the validation of its `.returns()` spec (500). */
export class BadResult extends ValidationError<'BadResult', unknown> {
  constructor(message: string, options: Partial<Findings> & { cause?: unknown } = {}) {
    super(message, 500, 'BadResult', options);
  }
}

/** A mistake in a declaration (500), such as a duplicate name or an unknown rule. */
export class DefinitionError extends McBainError<'DefinitionError'> {
  constructor(message: string, options: { cause?: unknown } = {}) {
    super(message, { ...options, status: 500, code: 'DefinitionError' });
  }
}

/** A method failed, and then so did the rollback of its changes (500). `cause` is the first error. */
export class RollbackError extends McBainError<'RollbackError'> {
  /** The method's error, and the rollback's. */
  declare readonly errors: readonly [original: unknown, rollback: unknown];
  /** Runs the steps that are left. It rejects with a new `RollbackError` if one fails again. */
  declare readonly retry: () => Promise<void>;

  constructor(cause: unknown, failure: unknown, retry: () => Promise<void>) {
    super(`${messageOf(cause)}\nThe rollback failed too: ${messageOf(failure)}`, {
      code: 'RollbackError',
      cause,
    });
    Object.defineProperties(this, { errors: { value: [cause, failure] }, retry: { value: retry } });
  }
}

brand(BadResult, 'BadResult');
brand(DefinitionError, 'DefinitionError');
brand(RollbackError, 'RollbackError');
