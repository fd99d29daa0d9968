import { type Ending, type Failed, throwIfFailed } from '../errors/ending.js';
import { RollbackError } from '../errors/faults.js';
import { andThen, type MaybePromise } from '../values/promises.js';
import { isThenable } from '../values/type-guards.js';
import type { Journal, Step } from './undo.types.js';

/** What a transaction needs of its call. */
export interface Undoing {
  readonly journal: Journal | undefined;
  /** Runs an undo step. */
  revert(step: Step): unknown;
  /** The reason of the call's abort, if there has been one. */
  aborted(): Ending;
}

/** A nested transaction: the undo steps of one call, and of the sibling calls that it makes. */
export class Transaction {
  readonly #parent: Transaction | undefined;
  readonly #call: Undoing;
  /** Oldest first. */
  readonly #steps = new Set<Step>();
  readonly #running = new Map<Transaction, Promise<unknown>>();
  /** Steps that are still being validated. These promises never reject. */
  readonly #recording = new Set<Promise<unknown>>();
  #hasFailed = false;
  /** Set when a step could not be recorded. The call then fails, even if it never saw this error. */
  recordingFailure: Ending;

  constructor(parent: Transaction | undefined, call: Undoing) {
    this.#parent = parent;
    this.#call = call;
  }

  get hasSteps(): boolean {
    return this.#steps.size > 0;
  }

  get #lineage(): Transaction[] {
    return this.#parent ? [this, ...this.#parent.#lineage] : [this];
  }

  record(step: Step): void {
    const lineage = this.#lineage;
    if (lineage.some((one) => one.#hasFailed))
      throw new Error('The transaction has failed, so it takes no more steps');
    this.#call.journal?.record(step);
    for (const one of lineage) one.#steps.add(step);
  }

  /** Lets the parent wait for this call before it rolls back. */
  watch<TResult>(call: Promise<TResult>): Promise<TResult> {
    const parent = this.#parent;
    if (!parent) return call;
    const leave = (): unknown => parent.#running.delete(this);
    parent.#running.set(this, call.then(leave, leave));
    return call;
  }

  /** Lets a rollback start without the nested calls that are still running. Their steps are then its alone. */
  stopWaiting(): void {
    for (const child of this.#running.keys()) {
      child.stopWaiting();
      child.#steps.clear();
    }
    this.#running.clear();
  }

  /** Keeps the call from ending before a step is recorded, or has failed to be. */
  awaitRecording(recorded: Promise<void>): void {
    const settled: Promise<unknown> = recorded
      .catch((error) => {
        this.recordingFailure ??= { error };
      })
      .then(() => this.#recording.delete(settled));
    this.#recording.add(settled);
  }

  /** Rolls back if the call has failed, even without knowing it. Gives the call's ending, and never throws. */
  end(ending: Ending): MaybePromise<Ending> {
    if (this.#recording.size > 0) return Promise.all(this.#recording).then(() => this.end(ending));
    // A method that watches its abort signal may return early, with half of its work done.
    const failed =
      ending ?? this.recordingFailure ?? (this.hasSteps ? this.#call.aborted() : undefined);
    return failed && this.#rollBack(failed);
  }

  #rollBack(failed: Failed): MaybePromise<Ending> {
    this.#hasFailed = true;
    // A sibling that has recorded a step may be in the middle of its change.
    const changing = [...this.#running].filter(([child]) => child.hasSteps);
    if (changing.length > 0)
      return Promise.all(changing.map(([, ended]) => ended)).then(() => this.#rollBack(failed));
    const { error } = failed;
    const original =
      this.hasSteps && error instanceof RollbackError ? { error: error.cause } : failed;
    return andThen(
      this.#revert([...this.#steps], original.error),
      (failure) => failure ?? original,
    );
  }

  /** Runs the steps, last first, and stops at one that fails. */
  #revert(steps: Step[], cause: unknown): MaybePromise<Ending> {
    const retry = async (): Promise<void> =>
      throwIfFailed(await this.#revert([...this.#steps], cause));
    const fail = (failure: unknown): Failed => ({
      error: new RollbackError(cause, failure, retry),
    });
    try {
      for (let next = steps.pop(); next; next = steps.pop()) {
        const step = next;
        const result = this.#call.revert(step);
        if (isThenable(result))
          return Promise.resolve(result)
            .then(() => this.#forget(step))
            .then(() => this.#revert(steps, cause), fail);
        this.#forget(step);
      }
    } catch (failure) {
      return fail(failure);
    }
    return undefined;
  }

  #forget(step: Step): void {
    for (const one of this.#lineage) one.#steps.delete(step);
    this.#call.journal?.forget(step);
  }
}
