/** Ctrl-C during a call. */
import { isThenable } from '../../src/core/specs/node.js';

export const INTERRUPTED = 130;

const EXIT_CODES = { SIGINT: INTERRUPTED, SIGTERM: 143, SIGHUP: 129 };
type Ending = keyof typeof EXIT_CODES;

/** How long a method has to clean up after the signal. A second Ctrl-C ends it at once. */
const GRACE_MS = 3000;

/** Aborts a signal on Ctrl-C, or on a signal that was passed in. */
export class Interruption {
  /** Whether there are changes to roll back, for which there is no time limit. */
  mustWait = (): boolean => false;
  readonly #given: AbortSignal | undefined;
  #controller: AbortController | undefined;
  readonly #signals: readonly Ending[];
  /** What to exit with, once it has happened. */
  exitCode = INTERRUPTED;
  #timer: NodeJS.Timeout | undefined;

  /** A program that can roll back does so on a plain `kill`, and when its terminal closes. */
  constructor(given: AbortSignal | undefined, canRollBack: boolean) {
    this.#given = given;
    this.#signals = canRollBack ? ['SIGINT', 'SIGTERM', 'SIGHUP'] : ['SIGINT'];
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#given ?? this.#controller.signal;
  }

  get hasHappened(): boolean {
    return Boolean((this.#given ?? this.#controller?.signal)?.aborted);
  }

  readonly #onSignal = (name: Ending): void => {
    this.exitCode = EXIT_CODES[name];
    // A terminal that closes may say so twice.
    if (this.hasHappened && name === 'SIGHUP') return;
    if (this.hasHappened) process.exit(this.exitCode);
    this.#controller ??= new AbortController();
    this.#controller.abort();
    this.#timer = setTimeout(
      () => (this.mustWait() ? this.#timer?.refresh() : process.exit(this.exitCode)),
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
    for (const name of this.#given ? [] : this.#signals) process.on(name, this.#onSignal);
  }

  close(): void {
    for (const name of this.#signals) process.off(name, this.#onSignal);
    this.#timer?.unref();
    this.mustWait = () => false;
  }
}
