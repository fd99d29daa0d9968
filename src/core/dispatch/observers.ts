/** Tells observers of each call once it is over, for access logs and metrics. */

import type { CallOptions } from '../declare/call.types.js';
import { isForCaller } from '../errors/blame.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { isAbortError, propertyOf } from '../errors/thrown.js';
import { isThenable } from '../specs/node.js';
import { watchCall } from './call-end.js';
import type { ApiDefinition } from './mounted.types.js';
import { type CallStart, hasSpans, type Span, withSpans } from './spans.js';

/** A call that is over. */
export interface CallEvent {
  /** The full name, or what the caller asked for if there is no such method. */
  readonly method: string;
  /** `http`, `json-rpc`, `mcp`, `nats`, `cli`, `test` for an example, `code` for `api.call`, or `sibling` for `call.call`. */
  readonly transport: string;
  /** How long it took. A stream lasts until its end. */
  readonly ms: number;
  /** An HTTP status: 2xx, that of the error, 500 for a fault, or 499 if the caller gave up. */
  readonly status: number;
  /** What was thrown, or undefined. For a call from outside, secrets are redacted. */
  readonly error: unknown;
}

/** It cannot change a call or delay it. What it throws goes to `console.error`. */
export interface Observer {
  end(event: CallEvent): unknown;
  /** For mcbain's own use. The span that it returns is told of the end instead. */
  '~start'?(call: CallStart): Span;
}

/** As nginx logs a client that has closed the connection. */
export const CALLER_GAVE_UP = 499;

/** A stranger chooses the name of a method that does not exist. */
const MAX_NAME_LENGTH = 200;

export function checkObservers(where: string, observers: unknown): void {
  const isObserver = (one: unknown): boolean => typeof propertyOf(one, 'end') === 'function';
  if (!Array.isArray(observers) || !observers.every(isObserver))
    throwDefinitionError(where, 'observers must be a list of objects like { end(event) {} }.');
}

const report = (error: unknown): void => console.error('An observer failed:', error);

let clock: typeof performance | undefined;

/** In Node, the global `performance` is a getter, which costs as much as the clock. */
export function now(): number {
  clock ??= performance;
  return clock.now();
}

/** `started` is the value of `now()` at the start of the call. */
export function notify(
  observers: readonly Observer[],
  method: string,
  transport: string,
  started: number,
  status: number,
  error: unknown,
): void {
  const ms = now() - started;
  for (const observer of observers) {
    try {
      // Each gets an event of its own, so that none can change what the next is told.
      const done = observer.end({
        method: method.slice(0, MAX_NAME_LENGTH),
        transport,
        ms,
        status,
        error,
      });
      if (isThenable(done)) done.then(undefined, report);
    } catch (failure) {
      report(failure);
    }
  }
}

export function statusOf(error: unknown, signal: AbortSignal | undefined): number {
  if (isForCaller(error)) return error.status;
  return signal?.aborted && (error === signal.reason || isAbortError(error)) ? CALLER_GAVE_UP : 500;
}

/** Runs a call from inside. The endpoint reports those from outside, since it may also refuse them. */
export function observeCall(
  api: Pick<ApiDefinition, 'observers' | 'methods'>,
  method: unknown,
  transport: 'code' | 'sibling',
  options: CallOptions | undefined,
  run: () => unknown,
): unknown {
  const { observers } = api;
  if (!hasSpans(observers)) return notifyAtEnd(observers, method, transport, options, run);
  const headers = transport === 'code' ? options?.headers : undefined;
  return withSpans(
    observers,
    { method: api.methods.get(method)?.name, transport, headers },
    (told) => notifyAtEnd(told, method, transport, options, run),
  );
}

function notifyAtEnd(
  observers: readonly Observer[],
  method: unknown,
  transport: string,
  options: CallOptions | undefined,
  run: () => unknown,
): unknown {
  const started = now();
  return watchCall(run, (failure) => {
    const name = typeof method === 'string' ? method : '';
    if (!failure) return notify(observers, name, transport, started, 200, undefined);
    const { error } = failure;
    const shown = options?.['~witness']?.redact(error) ?? error;
    notify(observers, name, transport, started, statusOf(error, options?.signal), shown);
  });
}
