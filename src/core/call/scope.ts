import type { Ending, Failed } from '../errors/ending.js';
import type { Transaction } from '../undo/transaction.js';
import type { CallState } from './state.js';

/** The signal of a server is a costly getter, so it is read only on demand. */
type HasSignal = { readonly signal?: AbortSignal | undefined };

type AbortListener = (reason: unknown) => void;

/**
 * The context, the abort signal and the transaction that a part of a call runs with. A call has one
 * scope, and each `next()` of its middleware opens another inside that. Aborting a scope aborts
 * those inside it, and those of their sibling calls.
 */
export class CallScope {
  readonly state: CallState;
  readonly parent: CallScope | undefined;
  context: object | undefined;
  transaction: Transaction | undefined;
  /** The scope is part of a rollback, which records no undo steps, or it might never end. */
  isReverting: boolean;
  /** The middleware with `runs: 'once'` that this scope is inside. */
  passedOnce: readonly object[] | undefined;
  /** The `next()` that opened the scope has not settled yet. */
  isPending = false;
  /** What that `next()` rejected with. */
  failure: Ending = undefined;
  /** The middleware that called that `next()` has returned, so an error can no longer reach the caller. */
  isAbandoned = false;
  readonly #given: HasSignal | undefined;
  #abort: Failed | undefined;
  #listeners: Set<AbortListener> | undefined;
  #unlink: (() => void) | undefined;
  #signal: AbortSignal | undefined;

  constructor(state: CallState, parent: CallScope | undefined, given?: HasSignal) {
    this.state = state;
    this.parent = parent;
    this.context = parent?.context;
    this.transaction = parent?.transaction;
    this.passedOnce = parent?.passedOnce;
    this.isReverting = parent?.isReverting ?? false;
    this.#given = given;
  }

  /** This scope, or the nearest around it in the same call, that passes the test. */
  find(test: (scope: CallScope) => unknown): CallScope | undefined {
    if (test(this)) return this;
    return this.parent?.state === this.state ? this.parent.find(test) : undefined;
  }

  /** The reason of the abort, if there has been one. */
  get aborted(): Ending {
    const signal = this.#given?.signal;
    return this.#abort ?? (signal?.aborted ? { error: signal.reason } : this.parent?.aborted);
  }

  /** An abort that came from middleware or a shutdown. It does not read the caller's signal. */
  get abortedFromInside(): Ending {
    if (!this.parent) return this.#abort;
    const signal = this.#given?.signal;
    return (
      this.#abort ?? (signal?.aborted ? { error: signal.reason } : this.parent.abortedFromInside)
    );
  }

  abort(reason: unknown): void {
    if (this.#abort) return;
    this.#abort = { error: reason };
    for (const listener of this.#listeners ?? []) listener(reason);
  }

  /** Calls `listener` on an abort, or at once if there has been one. Returns the function that removes it. */
  onAbort(listener: AbortListener): () => void {
    const { aborted } = this;
    if (aborted) {
      listener(aborted.error);
      return () => {};
    }
    this.#listeners ??= new Set();
    const listeners = this.#listeners;
    if (listeners.size === 0) this.#link();
    listeners.add(listener);
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#unlink?.();
    };
  }

  /** A scope follows its parent and its given signal only while something listens to it, so nothing leaks. */
  #link(): void {
    const signal = this.#given?.signal;
    const follow = (): void => this.abort(signal?.reason);
    signal?.addEventListener('abort', follow);
    const leaveParent = this.parent?.onAbort((reason) => this.abort(reason));
    this.#unlink = () => {
      signal?.removeEventListener('abort', follow);
      leaveParent?.();
    };
  }

  /** Implements `call.signal`. It is made on first use, which is costly. */
  get signal(): AbortSignal {
    this.#signal ??= this.#createSignal();
    return this.#signal;
  }

  get #isInMiddleware(): boolean {
    if (this !== this.state.scope) return true;
    return this.parent ? this.parent.#isInMiddleware : false;
  }

  #createSignal(): AbortSignal {
    const { root } = this.state;
    // The signal of a caller in code may abort long after the call, and what was tied to it must hear that.
    const lasting =
      root.transport === 'code' && !this.isReverting ? root.options?.signal : undefined;
    if (lasting && !this.#isInMiddleware && !root.isTracked) return lasting;
    const controller = new AbortController();
    this.state.afterEnd(
      this,
      this.onAbort((reason) => controller.abort(reason)),
    );
    // Node never frees a signal from `any` that has a listener, so a server's calls go without.
    return lasting instanceof AbortSignal && AbortSignal.any
      ? AbortSignal.any([controller.signal, lasting])
      : controller.signal;
  }
}
