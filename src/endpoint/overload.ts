/** Load shedding: beyond its limits a server refuses at once, so that the calls it has still end in time. */

import { McBainError } from '../core/errors/errors.js';
import { withoutStack } from '../core/errors/without-stack.js';
import { SHUTTING_DOWN } from './shutdown.js';

/** A refusal that the caller may try again. It must cost far less than a call, so it has no stack trace. */
export const overloaded = (): McBainError =>
  withoutStack(() => new McBainError('The server is overloaded', SHUTTING_DOWN));

/** The places of the calls in flight, which all the ways in of one server share. */
export class Places {
  #free: number;

  constructor(count = Number.POSITIVE_INFINITY) {
    this.#free = count;
  }

  /** Throws if a call would be refused now. A transport asks before it reads a body. */
  check(): void {
    if (this.#free <= 0) throw overloaded();
  }

  take(): void {
    this.check();
    this.#free--;
  }

  release(): void {
    this.#free++;
  }
}
