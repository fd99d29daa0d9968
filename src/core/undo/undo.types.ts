/** A call that reverses one change. */
export interface Step {
  /** The full name. */
  readonly method: string;
  readonly params: unknown;
}

/** Where the steps of a transaction are kept beyond memory. */
export interface Journal {
  /** Returns once the step is durable, or throws. */
  record(step: Step): void;
  /** The step has been run, so its change is gone. */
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
  /** The call is part of a rollback, which records nothing. It could otherwise go on for ever. */
  readonly '~reverting'?: boolean | undefined;
}
