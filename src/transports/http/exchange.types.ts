import type { CallResponse, HeadersInput } from '../../core/declare/call.types.js';
import type { Limits } from './options.js';

/** A request as the service sees it, whichever adapter it came through. */
export interface Exchange<TRequest = unknown> {
  readonly request: TRequest;
  readonly method: string;
  /** The path and the query. */
  readonly url: string;
  /** The host in a request line that has a whole URL (the absolute form). */
  readonly authority?: string | undefined;
  /** Whether the server is known to listen on loopback alone. */
  readonly isLoopback: boolean;
  /** Aborts on a disconnect or an interruption. It is made on first use, which is costly. */
  readonly signal: AbortSignal;
  /** Whether a graceful shutdown has run out of time for this call, and aborted it. */
  readonly isInterrupted?: boolean;
  /** Set once the method has returned a stream. */
  isStream?: boolean;
  /** What the method passed to `call.setExitCode`. */
  exitCode: number | undefined;
  /** What the method set on `call.response`, if it touched that. */
  callResponse: CallResponse | undefined;
  /** What a runtime passed to a Fetch handler after the request. */
  readonly hostArguments?: readonly unknown[];
  readonly headers: HeadersInput;
  header(name: string): string | undefined;
  /** Rejects with a refusal when a limit is passed. */
  readBody(limits: Limits): Promise<Uint8Array>;
}

export interface Reply {
  readonly status: number;
  /** By name in lower case. Only `Set-Cookie` is a list. */
  readonly headers: Record<string, string | number | string[]>;
  readonly body: string | AsyncGenerator<string> | undefined;
}
