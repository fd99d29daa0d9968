/**
 * Bounds the calls that run at once, and those that wait, so that memory stays flat under any load.
 *
 * Calls take turns in order. Under overload that would run only calls whose time is nearly up. So
 * once a call that had to wait is given up, the newest goes first, for as long as that call waited.
 */

export interface Queued {
  readonly size: number;
  readonly hasDeadline: boolean;
}

export interface QueueOptions<TJob> {
  readonly concurrency: number;
  readonly backlog: number;
  /** Each job that it gets must be followed by `finish`. */
  run(job: TJob): void;
  /** Gets a job that has left the backlog without running. */
  drop(job: TJob): void;
}

interface Waiting<TJob> {
  readonly job: TJob;
  readonly since: number;
}

interface Overload {
  ms: number;
  until: number;
}

/** The bodies of the calls that wait, whatever their number. */
const MAX_WAITING_BYTES = 64 * 2 ** 20;

export class JobQueue<TJob extends Queued> {
  #running = 0;
  #waitingBytes = 0;
  /** Oldest first. */
  readonly #waiting: Waiting<TJob>[] = [];
  /** The milliseconds that each running job had to wait, if it had to. */
  readonly #waited = new WeakMap<TJob, number>();
  /** One for each kind of call, so that hasty callers do not cost patient ones their turn. */
  readonly #withDeadline: Overload = { ms: 0, until: 0 };
  readonly #withoutDeadline: Overload = { ms: 0, until: 0 };
  readonly #options: QueueOptions<TJob>;

  constructor(options: QueueOptions<TJob>) {
    this.#options = options;
  }

  /** Returns whether `job` can be added. Under overload, the oldest calls are dropped for it. */
  makeRoomFor({ size }: TJob): boolean {
    const { concurrency, backlog, drop } = this.#options;
    if (this.#running < concurrency) return true;
    while (this.#waiting.length >= backlog || this.#waitingBytes + size > MAX_WAITING_BYTES) {
      const overload = this.#overloadOfOldest();
      if (!overload) return false;
      // A dropped call cannot time out, so dropping it is what shows that the overload goes on.
      overload.until = performance.now() + overload.ms;
      drop(this.#take(0));
    }
    return true;
  }

  add(job: TJob): void {
    if (this.#running < this.#options.concurrency) {
      this.#running++;
      this.#options.run(job);
    } else {
      this.#waiting.push({ job, since: performance.now() });
      this.#waitingBytes += job.size;
    }
  }

  /** The caller of a job that waits or runs has stopped waiting for it. */
  giveUp(job: TJob): void {
    const index = this.#waiting.findIndex((one) => one.job === job);
    if (index >= 0) this.#options.drop(this.#take(index));
    const ms = this.#waited.get(job);
    const overload = this.#overloadOf(job);
    if (ms && performance.now() + ms > overload.until)
      Object.assign(overload, { ms, until: performance.now() + ms });
  }

  finish(): void {
    if (this.#waiting.length === 0) this.#running--;
    else this.#options.run(this.#take(this.#overloadOfOldest() ? this.#waiting.length - 1 : 0));
  }

  #overloadOf({ hasDeadline }: TJob): Overload {
    return hasDeadline ? this.#withDeadline : this.#withoutDeadline;
  }

  /** Gives nothing while the oldest call can expect its turn in time. */
  #overloadOfOldest(): Overload | undefined {
    const [oldest] = this.#waiting;
    const overload = oldest && this.#overloadOf(oldest.job);
    return overload && performance.now() < overload.until ? overload : undefined;
  }

  #take(index: number): TJob {
    const { job, since } = this.#waiting.splice(index, 1)[0] as Waiting<TJob>; // each caller has checked the index
    this.#waitingBytes -= job.size;
    this.#waited.set(job, performance.now() - since);
    return job;
  }
}
