import type { Context, HeadersInput } from '../declare/call.types.js';

/** A call that is over. */
export interface CallEvent {
  /** The full name, or what the caller asked for if there is no such method. */
  readonly method: string;
  /** `http`, `json-rpc`, `mcp`, `nats`, `cli`, `test` for an example, `code` for `api.call`, or `sibling` for `call.call`. */
  readonly transport: string;
  /** How long the call took. A stream lasts until its end. */
  readonly ms: number;
  /** An HTTP status: 2xx, that of the error, 500 for a fault, or 499 if the caller gave up. */
  readonly status: number;
  /** What was thrown, or undefined. For a call from outside, secrets are redacted. */
  readonly error: unknown;
  /** The call's `id`. Like `context` it is a getter, so spreading or logging the event leaves it out. */
  readonly id: string;
  /** The context as far as the call came, with what middleware added. */
  readonly context: Context;
}

/** An observer cannot change a call or delay it. What it throws goes to `console.error`. */
export interface Observer {
  end(event: CallEvent): unknown;
}

/** What observers read of a call's state. */
export interface Observed {
  readonly id: string;
  readonly context: object | undefined;
  /** Over HTTP, the path as it is declared. */
  readonly route?: string | undefined;
}

/** A call that is about to run. */
export interface CallStart extends Pick<CallEvent, 'method' | 'transport'> {
  /** Whether a method has that name. */
  readonly exists: boolean;
  readonly headers: HeadersInput | undefined;
}

/** The observer of one call. */
export interface Span extends Observer {
  /** Runs the call with the span active. */
  run<TResult>(work: () => TResult): TResult;
}
