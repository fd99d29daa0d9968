/** Bounds the calls that run at once, and those that wait, so that memory stays flat under any load. */

import type { Job } from './job.js';

/** The bodies of the calls that wait, whatever their number. */
const MAX_WAITING_BYTES = 64 * 2 ** 20;

export class JobQueue {
  #running = 0;
  #waitingBytes = 0;
  readonly #waiting: Job[] = [];
  readonly #concurrency: number;
  readonly #backlog: number;
  readonly #run: (job: Job) => void;

  /** Each job that `run` gets must be followed by `finish`. */
  constructor(concurrency: number, backlog: number, run: (job: Job) => void) {
    this.#concurrency = concurrency;
    this.#backlog = backlog;
    this.#run = run;
  }

  hasRoomFor({ size }: Job): boolean {
    if (this.#running < this.#concurrency) return true;
    return this.#waiting.length < this.#backlog && this.#waitingBytes + size <= MAX_WAITING_BYTES;
  }

  add(job: Job): void {
    if (this.#running < this.#concurrency) {
      this.#running++;
      this.#run(job);
    } else {
      this.#waiting.push(job);
      this.#waitingBytes += job.size;
    }
  }

  finish(): void {
    const next = this.#waiting.shift();
    if (!next) return void this.#running--;
    this.#waitingBytes -= next.size;
    this.#run(next);
  }
}
