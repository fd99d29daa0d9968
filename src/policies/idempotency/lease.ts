import type { IdempotencyStore } from './store.types.js';

/** The longest wait between renewals. It also keeps a long lease within what a timer can hold. */
const MAX_BEAT_MS = 60_000;

/** How often an outcome is offered again to a store that is down. */
const MAX_RETRIES = 100;

/** A call's hold on a key that it has claimed. It is renewed until `end`, however long the method takes. */
export class Lease {
  readonly #store: IdempotencyStore;
  readonly #id: string;
  readonly #token: string;
  readonly #beatMs: number;
  readonly #loss = new AbortController();
  #renewedAt = performance.now();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isEnded = false;

  constructor(store: IdempotencyStore, id: string, token: string) {
    this.#store = store;
    this.#id = id;
    this.#token = token;
    this.#beatMs = Math.min((store.leaseSeconds * 1000) / 3, MAX_BEAT_MS);
    this.#keepRenewing();
  }

  /** Aborts once the lease is known to have run out, and a retry to have taken the key. */
  get signal(): AbortSignal {
    return this.#loss.signal;
  }

  /** A lease never keeps a process alive. */
  #later(work: () => Promise<void>): void {
    this.#timer = setTimeout(work, this.#beatMs);
    this.#timer.unref?.();
  }

  #keepRenewing(): void {
    this.#later(async () => {
      await this.#renew().catch(() => {}); // the next beat tries again, and `isHeld` tells the call
      if (!this.#isEnded && !this.signal.aborted) this.#keepRenewing();
    });
  }

  async #renew(): Promise<void> {
    const asked = performance.now();
    if (await this.#store.renew(this.#id, this.#token)) this.#renewedAt = asked;
    else if (!this.#isEnded) this.#loss.abort();
  }

  /** Whether the key is still this call's. The store is asked only if renewals have been missed. */
  async isHeld(): Promise<boolean> {
    if (performance.now() - this.#renewedAt > 2 * this.#beatMs) await this.#renew();
    return !this.signal.aborted;
  }

  /** Stores an outcome, or frees the key if there is none. If that fails, it rejects and goes on trying. */
  async end(outcome: string | undefined, seconds: number, retries = MAX_RETRIES): Promise<void> {
    this.#isEnded = true;
    clearTimeout(this.#timer);
    try {
      if (outcome === undefined) await this.#store.release(this.#id, this.#token);
      else await this.#store.finish(this.#id, this.#token, outcome, seconds);
    } catch (error) {
      if (retries > 0) this.#later(() => this.end(outcome, seconds, retries - 1).catch(() => {}));
      throw error;
    }
  }
}
