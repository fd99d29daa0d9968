import type { CallResponse, HeadersInput } from '../../core/declare/call.types.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import type { Limits } from './options.js';
import type { BlockReader } from './request/body-collector.js';
import type { BufferShare } from './request/buffers.js';
import type { Route } from './request/router.js';

/** A request as the service sees it, whichever adapter it came through. */
export interface Exchange<TRequest = unknown> {
  readonly request: TRequest;
  readonly method: string;
  /** The path and the query. */
  readonly url: string;
  /** The host that is named outside the Host header: by HTTP/2's `:authority`, or by a whole URL as the target. */
  readonly authority?: string | undefined;
  /** Whether the server is known to listen on loopback alone. */
  readonly isLoopback: boolean;
  /** Whether there is a body to read, which may turn out to be empty. */
  readonly hasBody: boolean;
  /** Whether other middleware, such as `express.json()`, has read the body. */
  readonly isReadByHost?: boolean;
  /** Whether that middleware has kept only what it made of the bytes. */
  readonly isParsedByHost?: boolean;
  /** Whether the caller holds its body back until `readBody` sends `100 Continue`. */
  readonly awaitsContinue?: boolean;
  /** Aborts on a disconnect. It is made on first use, which is costly. */
  readonly signal: AbortSignal;
  /** `call.id`, once something has asked for it. The calls of a batch share it. */
  id: string | undefined;
  /** The path of the page that it asks for, such as `/rpc.json`. */
  page: string | undefined;
  /** Counts its body against `limits.buffered`, until it is answered. */
  share: BufferShare | undefined;
  /** The declared route that it matched. */
  route: Route | undefined;
  /** The method that it calls, once that is known. */
  target: MethodManifest | undefined;
  /** Set once the method has returned a stream that is no download. */
  framing: Framing | undefined;
  /** What the method passed to `call.setExitCode`. */
  exitCode: number | undefined;
  /** What the method set on `call.response`, if it touched that. */
  callResponse: CallResponse | undefined;
  /** An error of the host's own, which the adapter throws in place of sending the reply. */
  rethrown: { readonly error: unknown } | undefined;
  /** What a runtime passed to a Fetch handler after the request. */
  readonly hostArguments?: readonly unknown[];
  readonly headers: HeadersInput;
  header(name: string): string | undefined;
  /** Whether other middleware has already set a header of the response. */
  hostHasSet(name: string): boolean;
  /** Rejects with a refusal when a limit is passed. With `onBlock`, the bytes go there and none are returned. */
  readBody(limits: Limits, onBlock?: BlockReader): Promise<Uint8Array>;
  /** The body as a stream, with no limits. Its first read sends `100 Continue`. */
  openBody(): ReadableStream<Uint8Array>;
}

export interface Reply {
  readonly status: number;
  /** By name in lower case. Only `Set-Cookie` is a list. */
  readonly headers: Record<string, string | number | string[]>;
  /** A stream throws `BrokenDownload` if its bytes cannot all be sent. Its `return()` ends its calls, even before the first piece. */
  readonly body: string | AsyncGenerator<string | Uint8Array> | undefined;
}

/** How a quiet stream keeps its connection open. `sent` counts the heartbeats since the last frame. */
export interface Heartbeat {
  /** The next heartbeat, or undefined if none can be sent. */
  beat(sent: number, isAfterBytes: boolean): string | undefined;
  /** A frame, as it must be written after heartbeats. */
  resume(frame: string, sent: number): string;
}

/** How the items of a stream are written. */
export interface Framing {
  readonly type: string;
  heartbeat(exchange: Exchange): Heartbeat;
  /** With an `id`, an empty text is a position. */
  item(item: string | Uint8Array, exchange: Exchange, id?: string): string;
  /** `problem` is JSON. */
  error(problem: string, exchange: Exchange): string;
  end(exchange: Exchange): string | undefined;
}
