import { RollbackError } from '../errors/errors.js';
import type { Journal, Step, Transaction } from './undo.types.js';

/** A nested transaction: the undo steps of one call, and of the sibling calls that it makes. */
export class Scope implements Transaction {
  readonly #parent: Scope | undefined;
  readonly #journal: Journal | undefined;
  /** Oldest first. */
  readonly #steps = new Set<Step>();
  readonly #running = new Map<Scope, Promise<unknown>>();
  #hasFailed = false;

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

  markFailed(): void {
    this.#hasFailed = true;
  }

  /** Runs the undo steps in reverse order, then rethrows the error that caused the rollback. */
  async rollBack(error: unknown, run: (step: Step) => unknown): Promise<never> {
    this.markFailed();
    // A sibling that has recorded a step may be in the middle of its change.
    for (const [child, ended] of this.#running) if (child.hasSteps) await ended;
    const hadSteps = this.hasSteps;
    const original = hadSteps && error instanceof RollbackError ? error.cause : error;
    const revert = async (): Promise<void> => {
      for (const step of [...this.#steps].reverse()) {
        try {
          await run(step);
        } catch (failure) {
          throw new RollbackError(original, failure, revert);
        }
        for (const scope of this.#lineage) scope.#steps.delete(step);
        this.#journal?.forget(step);
      }
    };
    await revert();
    throw original;
  }
}
