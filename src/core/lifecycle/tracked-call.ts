import { CallState } from '../call/state.js';
import type { Ending } from '../errors/ending.js';
import { within } from '../values/promises.js';
import { ABORT_MS, type InFlight, type Shutdown } from './shutdown.js';

/** A call that has a place among those that a shutdown waits for. */
export abstract class TrackedCall extends CallState implements InFlight {
  isInterrupted = false;
  #shutdown: Shutdown | undefined;
  #slot = 0;

  /** The reason with which a shutdown aborts the call. */
  protected abstract shutdownError(): Error;

  override get isTracked(): boolean {
    return true;
  }

  get isStream(): boolean {
    return this.returnedStream !== undefined;
  }

  enter(shutdown: Shutdown): void {
    this.#shutdown = shutdown;
    this.#slot = shutdown.enter(this);
  }

  interrupt(): void {
    if (this.isOver) return;
    this.isInterrupted = true;
    this.scope.abort(this.shutdownError());
  }

  protected override onOver(ending: Ending): void {
    super.onOver(ending);
    const shutdown = this.#shutdown;
    // A generator's `finally` may still need what `setup` opened.
    const closed = this.streamsClosed;
    if (closed) void within(ABORT_MS, closed).then(() => shutdown?.leave(this.#slot));
    else shutdown?.leave(this.#slot);
  }
}
