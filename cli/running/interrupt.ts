/** Ctrl-C during a call. */
import { isThenable } from '../../src/spec/node.js';

export const INTERRUPTED = 130;

/** How long a method has to clean up after the signal. A second Ctrl-C ends it at once. */
const GRACE_MS = 3000;

/** Aborts a signal on Ctrl-C, or on a signal that was passed in. */
export class Interruption {
  /** Whether there are changes to roll back, for which there is no time limit. */
  mustWait = (): boolean => false;
  readonly #given: AbortSignal | undefined;
  #controller: AbortController | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(given: AbortSignal | undefined) {
    this.#given = given;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#given ?? this.#controller.signal;
  }

  get hasHappened(): boolean {
    return Boolean((this.#given ?? this.#controller?.signal)?.aborted);
  }

  readonly #onSignal = (): void => {
    if (this.hasHappened) process.exit(INTERRUPTED);
    this.#controller ??= new AbortController();
    this.#controller.abort();
    this.#timer = setTimeout(
      () => (this.mustWait() ? this.#timer?.refresh() : process.exit(INTERRUPTED)),
      GRACE_MS,
    );
  };

  /** A listener would keep Ctrl-C from ending a synchronous loop, so such a method runs without. */
  during(call: () => unknown, isAsync: boolean): unknown {
    this.#given?.throwIfAborted();
    if (isAsync) this.#listen();
    const result = call();
    if (!isAsync && isThenable(result)) this.#listen();
    return result;
  }

  #listen(): void {
    if (!this.#given) process.on('SIGINT', this.#onSignal);
  }

  close(): void {
    process.off('SIGINT', this.#onSignal);
    this.#timer?.unref();
    this.mustWait = () => false;
  }
}
