/** A call that reverses one change. */
export interface Step {
  /** The full name. */
  readonly method: string;
  readonly params: unknown;
}

/** A write-ahead log: persistent storage for the steps of a transaction. */
export interface Journal {
  /** Returns once the step is durable, or throws. */
  record(step: Step): void;
  /** Removes a step that a rollback has run. */
  forget(step: Step): void;
}
