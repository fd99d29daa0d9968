import type { AnyApi, Logger } from 'mcbain';

export interface StartOptions {
  readonly onError: (error: unknown) => void;
  readonly log: Partial<Logger>;
  /** The headers of every call. */
  readonly headers: Record<string, string>;
  readonly closeTimeout?: number;
  /** How many calls run at once, where a way has such a limit. */
  readonly concurrency?: number;
}

/** A failure is thrown, with the `status` that the caller was told. Aborting `signal` hangs up. */
type Send<TResult> = (
  method: string,
  params: Record<string, string>,
  signal: AbortSignal,
) => Promise<TResult>;

export interface Caller {
  readonly call: Send<unknown>;
  /** Opens a stream. Its `return()` leaves it. Bytes come as they are, or in base64. */
  readonly open: Send<AsyncIterator<unknown>>;
}

export interface Started extends Caller {
  /** The graceful shutdown of the side that runs the methods. */
  close(): Promise<void>;
  /** Frees what the test itself holds, such as its client. */
  dispose?(): unknown;
  readonly url?: string;
}

/** A column of the table. */
export interface Way {
  readonly name: string;
  /** What observers and `call.transport` call it. */
  readonly transport: string;
  start(api: AnyApi, options: StartOptions): Promise<Started>;
}
