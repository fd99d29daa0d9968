/** Ctrl-C during a call. */
import { hasCode } from '../../src/core/errors/thrown.js';
import { isThenable } from '../../src/core/values/type-guards.js';

export const INTERRUPTED = 130;

const EXIT_CODES = { SIGINT: INTERRUPTED, SIGTERM: 143, SIGHUP: 129 };
type Ending = keyof typeof EXIT_CODES;

/** How long a method has to clean up after the signal. A second Ctrl-C ends it at once. */
const GRACE_MS = 3000;
/** How long after that the functions given to `onClose` may take. */
const CLOSING_MS = 5000;

interface Stakes {
  readonly canRollBack?: boolean;
  /** Closes what `setup` opened, if the API has one. It never rejects. */
  readonly close?: (() => Promise<unknown>) | undefined;
}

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
  readonly #close: Stakes['close'];
  #isListening = false;

  /** A program with something to roll back or close does so on a plain `kill`, and when its terminal closes. */
  constructor(given: AbortSignal | undefined, { canRollBack, close }: Stakes) {
    this.#given = given;
    this.#close = close;
    this.#signals = canRollBack || close ? ['SIGINT', 'SIGTERM', 'SIGHUP'] : ['SIGINT'];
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
      () => (this.mustWait() ? this.#timer?.refresh() : this.#giveUp()),
      GRACE_MS,
    );
  };

  #giveUp(): void {
    const exit = (): never => process.exit(this.exitCode);
    if (!this.#close) exit();
    setTimeout(exit, CLOSING_MS);
    this.#close?.().then(exit);
  }

  /** Comes before `setup` may run. From then on, no signal may end the process with something open. */
  guardSetup(): void {
    if (this.#close) this.#listen();
  }

  /** A listener cannot run during a synchronous loop, but `vm` can break one on Ctrl-C. */
  #runBreakably(call: () => unknown): unknown {
    const { runInNewContext } = process.getBuiltinModule('node:vm');
    try {
      return runInNewContext('call()', { call }, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if (!hasCode(error, 'ERR_SCRIPT_EXECUTION_INTERRUPTED')) throw error;
      this.#onSignal('SIGINT');
      throw this.signal.reason;
    }
  }

  /** A listener would keep Ctrl-C from ending a synchronous loop, so such a method runs without. */
  during(call: () => unknown, isAsync: boolean): unknown {
    if (this.hasHappened) throw this.signal.reason;
    if (this.#isListening && !isAsync) return this.#runBreakably(call);
    if (isAsync) this.#listen();
    const result = call();
    if (!isAsync && isThenable(result)) this.#listen();
    return result;
  }

  #listen(): void {
    if (this.#given || this.#isListening) return;
    this.#isListening = true;
    for (const name of this.#signals) process.on(name, this.#onSignal);
  }

  close(): void {
    for (const name of this.#signals) process.off(name, this.#onSignal);
    this.#isListening = false;
    this.#timer?.unref();
    this.mustWait = () => false;
  }
}
