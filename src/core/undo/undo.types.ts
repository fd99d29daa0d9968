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

/** What a running call knows of its transaction. */
export interface Transaction {
  readonly hasSteps: boolean;
  record(step: Step): void;
}

/** What a call's options carry for undo. These are for mcbain's own use. */
export interface UndoOptions {
  readonly '~journal'?: Journal | undefined;
  readonly '~transaction'?: Transaction | undefined;
  /** The call is part of a rollback, which records no steps, or it might never end. */
  readonly '~reverting'?: boolean | undefined;
}
