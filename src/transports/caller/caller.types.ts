import type { Problem } from '../../core/errors/problem.types.js';
import type { DownloadKind } from '../../endpoint/wire-format.js';
import type { ClientOf, ClientOptions, Offered, TreeOf, Typed } from '../client/client.types.js';

export interface CallerOptions
  extends Pick<ClientOptions, 'headers' | 'timeout' | 'retry' | 'separator'> {
  /** Dates, bigints, sets, maps, bytes and non-finite numbers arrive as they left. */
  readonly native?: boolean | undefined;
  /** Abort it when the transport is closed for good, so that no stream tries to reconnect. */
  readonly closed?: AbortSignal | undefined;
}

/** One attempt at a call. Each key is that of a request to `endpoint.answer`. */
export interface OutgoingCall {
  readonly method: string;
  /** JSON text. */
  readonly params: string;
  /** JSON text, if there are files among the parameters. */
  readonly files: string | undefined;
  /** By name in lower case, if there are any. */
  readonly headers: Readonly<Record<string, string>> | undefined;
  readonly dryRun: boolean;
  readonly native: boolean;
}

/** A message of `endpoint.answer`, parsed. */
export interface AnswerMessage {
  readonly result?: unknown;
  readonly problem?: Problem;
  /** The result is a stream or a download, whose items follow. */
  readonly opens?: { readonly kind: DownloadKind; readonly type?: string; readonly name?: string };
  readonly item?: unknown;
  /** An item that is bytes, in base64. */
  readonly bytes?: string;
  /** The id of the item, or without one a position. */
  readonly id?: string;
  /** The end of a stream, or of a call without a result. */
  readonly end?: true;
}

/**
 * Sends a call, and gives the messages of its answer. `return()` is called once no more are wanted, and
 * should cancel a call that is still running. What it throws becomes a `TransportError`, which `retry`
 * repeats if the error has `notSent: true`.
 */
export type SendCall = (call: OutgoingCall) => AsyncIterator<AnswerMessage>;

/** The typed client of an API. `TNative` is the option `native`. */
export type Caller<TApi extends Typed, TNative extends boolean = false> = ClientOf<
  Offered<TApi['~types']['methods']>,
  TNative,
  TreeOf<TApi>
>;
