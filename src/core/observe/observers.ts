/** Tells observers of each call once it is over, for access logs and metrics. */

import { isForCaller } from '../errors/blame.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { isThenable, propertyOf } from '../values/type-guards.js';
import type { CallEvent, CallStart, Observed, Observer, Span } from './observer.types.js';
import { Tracer } from './tracer.js';

/** As nginx logs a client that has closed the connection. */
export const CALLER_GAVE_UP = 499;

/** Unknown method names come from callers, so they may be of any length. */
const MAX_NAME_LENGTH = 200;

export function checkObservers(where: string, observers: unknown): void {
  const isObserver = (one: unknown): boolean => typeof propertyOf(one, 'end') === 'function';
  if (!Array.isArray(observers) || !observers.every(isObserver))
    throwDefinitionError(where, 'observers must be a list of objects like { end(event) {} }.');
}

const report = (error: unknown): void => console.error('An observer failed:', error);

let clock: typeof performance | undefined;

/** In Node, the global `performance` is a getter, which costs as much as the clock. */
function now(): number {
  clock ??= performance;
  return clock.now();
}

export function statusOf(error: unknown, isAbort: boolean): number {
  if (isForCaller(error)) return error.status;
  return isAbort ? CALLER_GAVE_UP : 500;
}

/** Its `id` is made only if it is read, and its `context` may hold what no log should. */
class EndedCall implements CallEvent {
  readonly #state: Observed;
  declare readonly method: string;
  declare readonly transport: string;
  declare readonly ms: number;
  declare readonly status: number;
  declare readonly error: unknown;

  constructor(state: Observed) {
    this.#state = state;
  }

  get id(): string {
    return this.#state.id;
  }

  get context(): CallEvent['context'] {
    return (this.#state.context ?? {}) as CallEvent['context']; // any object can be read by key
  }
}

/** The observers of one call, from its start. A tracer is among them as the span that it has started. */
export class Observation {
  readonly #started = now();
  readonly #call: CallStart;
  readonly #state: Observed;
  readonly #observers: readonly Observer[];
  readonly #spans: Span[] = [];

  constructor(observers: readonly Observer[], call: CallStart, state: Observed) {
    this.#state = state;
    this.#call = call;
    this.#observers = observers;
    for (const observer of observers) {
      try {
        if (observer instanceof Tracer) this.#spans.push(observer.start(call, state));
      } catch (error) {
        report(error);
      }
    }
  }

  /** Runs the call with its spans active. */
  run<TResult>(work: () => TResult): TResult {
    return this.#spans.reduce((inner, span) => () => span.run(inner), work)();
  }

  end(status: number, error: unknown): void {
    const ms = now() - this.#started;
    const { transport } = this.#call;
    const method = this.#call.method.slice(0, MAX_NAME_LENGTH);
    for (const observer of [...this.#observers, ...this.#spans]) {
      try {
        // Each gets an event of its own, so that none can change what the next is told.
        const done = observer.end(
          Object.assign(new EndedCall(this.#state), { method, transport, ms, status, error }),
        );
        if (isThenable(done)) done.then(undefined, report);
      } catch (failure) {
        report(failure);
      }
    }
  }
}
