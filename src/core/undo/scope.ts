import { RollbackError } from '../errors/faults.js';
import { isThenable } from '../specs/node.js';
import type { Journal, Step, Transaction } from './undo.types.js';

/** A nested transaction: the undo steps of one call, and of the sibling calls that it makes. */
export class Scope implements Transaction {
  readonly #parent: Scope | undefined;
  readonly #journal: Journal | undefined;
  /** Oldest first. */
  readonly #steps = new Set<Step>();
  readonly #running = new Map<Scope, Promise<unknown>>();
  /** Steps that are still being validated. These promises never reject. */
  readonly #recording = new Set<Promise<unknown>>();
  #hasFailed = false;
  /** Set when a step could not be recorded. The call then fails, even if it never saw this error. */
  recordingFailure: { readonly error: unknown } | undefined;

  constructor(parent: Scope | undefined, journal: Journal | undefined) {
    this.#parent = parent;
    this.#journal = journal;
  }

  get hasSteps(): boolean {
    return this.#steps.size > 0;
  }

  get #lineage(): Scope[] {
    return this.#parent ? [this, ...this.#parent.#lineage] : [this];
  }

  record(step: Step): void {
    const lineage = this.#lineage;
    if (lineage.some((scope) => scope.#hasFailed))
      throw new Error('The transaction has failed, so it takes no more steps');
    this.#journal?.record(step);
    for (const scope of lineage) scope.#steps.add(step);
  }

  /** Lets the parent wait for this call before it rolls back. */
  watch<TResult>(call: Promise<TResult>): Promise<TResult> {
    const parent = this.#parent;
    if (!parent) return call;
    const leave = (): unknown => parent.#running.delete(this);
    parent.#running.set(this, call.then(leave, leave));
    return call;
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

  /** Runs `next` once no step is being recorded, and at once if none is. */
  afterRecording(next: () => unknown): unknown {
    return this.#recording.size === 0 ? next() : Promise.all(this.#recording).then(next);
  }

  /**
   * Runs the undo steps in reverse order, then throws the error that caused the rollback. If it has
   * to wait for anything, it returns a promise that rejects instead.
   */
  rollBack(error: unknown, run: (step: Step) => unknown): unknown {
    this.#hasFailed = true;
    // A sibling that has recorded a step may be in the middle of its change.
    const changing = [...this.#running].filter(([child]) => child.hasSteps);
    if (changing.length > 0)
      return Promise.all(changing.map(([, ended]) => ended)).then(() => this.rollBack(error, run));
    const original = this.hasSteps && error instanceof RollbackError ? error.cause : error;
    const reverted = this.#revert([...this.#steps], run, original);
    if (reverted) return reverted.then(() => Promise.reject(original));
    throw original;
  }

  /** Takes the steps from the end of the list. */
  #revert(steps: Step[], run: (step: Step) => unknown, cause: unknown): Promise<void> | undefined {
    const fail = (failure: unknown): never => {
      throw new RollbackError(cause, failure, async () =>
        this.#revert([...this.#steps], run, cause),
      );
    };
    while (steps.length > 0) {
      const step = steps.pop() as Step; // the list is not empty
      let result: unknown;
      try {
        result = run(step);
      } catch (failure) {
        fail(failure);
      }
      if (isThenable(result)) {
        const goOn = (): Promise<void> | undefined => {
          this.#forget(step);
          return this.#revert(steps, run, cause);
        };
        return Promise.resolve(result).then(goOn, fail);
      }
      this.#forget(step);
    }
    return undefined;
  }

  #forget(step: Step): void {
    for (const scope of this.#lineage) scope.#steps.delete(step);
    this.#journal?.forget(step);
  }
}
