/**
 * The one graceful shutdown, of servers, workers, endpoints and opened APIs. It waits for the work in
 * flight, aborts what takes too long, and then waits for rollbacks. docs/endpoint.md states these times.
 */
import { throwDefinitionError } from '../errors/declaring.js';
import { within } from '../values/promises.js';

/** How long closing waits for calls, unless `closeTimeout` says otherwise. */
export const CLOSE_TIMEOUT_MS = 30_000;
/** A stream may be endless, so it does not get the whole of the timeout. */
const STREAM_MS = 3000;
/** An aborted call gets this long to end, before its caller is answered without it. */
export const ABORT_MS = 1000;
/** In an API with undoable methods, the shutdown then goes on waiting, up to this long in all. */
export const ROLLBACK_MS = 5000;
/** A call may turn out to be a stream at any time. */
const STREAM_CHECK_MS = 100;

/** A call, or a transport's own work for one, such as reading a request. */
export interface InFlight {
  readonly isStream: boolean;
  /** Aborts the work. It is called once. */
  interrupt(): void;
  /** Gives up on a call that has not ended `ms` after its abort. Returns whether it had to. */
  cutOff?(ms: number): boolean;
}

export interface ShutdownOptions {
  /** The milliseconds that work in flight may take, before it is aborted. */
  readonly timeout: number;
  /** The milliseconds that it may take after that, before it is cut off. */
  readonly grace: number;
  /** A transport that cannot stop calls at once gives the promise that no more will come. They are taken until the timeout. */
  readonly until?: Promise<unknown> | undefined;
}

export const graceFor = (mayRollBack: boolean): number => (mayRollBack ? ROLLBACK_MS : ABORT_MS);

export function checkCloseTimeout(where: string, closeTimeout: unknown): void {
  if (closeTimeout !== undefined && !(typeof closeTimeout === 'number' && closeTimeout >= 0))
    throwDefinitionError(where, 'closeTimeout must be a number of milliseconds, from 0 up.');
}

export class Shutdown {
  /** Whether new calls must be refused. */
  isRefusing = false;
  /** Whether the timeout has passed. */
  isOverdue = false;
  /** Slots are reused, since a `Set` that changes with each call keeps allocating new tables. */
  readonly #slots: (InFlight | undefined)[] = [];
  readonly #freeSlots: number[] = [];
  readonly #interrupted = new WeakSet<InFlight>();
  #onIdle: (() => void) | undefined;
  #drained: Promise<number> | undefined;

  get isIdle(): boolean {
    return this.#slots.length === this.#freeSlots.length;
  }

  /** Returns the slot to pass to `leave`. */
  enter(work: InFlight): number {
    const slot = this.#freeSlots.pop() ?? this.#slots.length;
    this.#slots[slot] = work;
    if (this.isOverdue) this.#interrupt((one) => one === work);
    return slot;
  }

  leave(slot: number): void {
    this.#slots[slot] = undefined;
    this.#freeSlots.push(slot);
    if (this.#onIdle && this.isIdle) this.#onIdle();
  }

  /** Runs once, however often it is called. Resolves to the number of calls that had to be cut off. */
  drain(options: ShutdownOptions): Promise<number> {
    this.#drained ??= this.#drain(options);
    return this.#drained;
  }

  async #drain({ timeout, grace, until }: ShutdownOptions): Promise<number> {
    this.isRefusing = !until;
    const endStreams = (): void => {
      timer = setTimeout(endStreams, STREAM_CHECK_MS);
      this.#interrupt(({ isStream }) => isStream);
    };
    let timer = setTimeout(endStreams, STREAM_MS);
    await within(
      timeout,
      Promise.resolve(until).then(() => (this.isOverdue ? undefined : this.#idle())),
    );
    clearTimeout(timer);

    this.isRefusing = true;
    this.isOverdue = true;
    this.#interrupt(() => true);
    await within(grace, this.#idle());

    const cut = this.#slots.filter((work) => work?.cutOff?.(grace));
    // The transport can now send those calls their answers.
    if (cut.length > 0) await within(STREAM_CHECK_MS, this.#idle());
    return cut.length;
  }

  #idle(): Promise<void> {
    return new Promise((resolve) => {
      this.#onIdle = resolve;
      if (this.isIdle) resolve();
    });
  }

  #interrupt(isDue: (work: InFlight) => boolean): void {
    for (const work of this.#slots) {
      if (!work || !isDue(work) || this.#interrupted.has(work)) continue;
      this.#interrupted.add(work);
      work.interrupt();
    }
  }
}
