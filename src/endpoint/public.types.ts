import type { CallOptions } from '../core/declare/call.types.js';
import type { McBainError } from '../core/errors/errors.js';
import type { Problem } from '../core/errors/problem.types.js';
import type { CallInfo, LogOption } from './call-info.js';
import type { Offer } from './offer.js';

export interface EndpointOptions extends Offer {
  /** What `call.transport` and observers are told, such as `queue`. */
  readonly transport: string;
  /** Receives each fault that the caller sees as a bare 500, with secrets redacted. The default is `console.error`. */
  readonly onError?:
    | ((error: unknown, request: EndpointRequest, call: CallInfo) => unknown)
    | undefined;
  /** Picks the host's own errors, such as that of Next's `redirect()`. `invoke` and a stream's items reject with them. */
  readonly rethrow?: ((error: unknown) => boolean) | undefined;
  /** Receives what methods write to `call.log`, with secrets redacted. A function makes a logger for each call. */
  readonly log?: LogOption | undefined;
  /** Lets callers name this machine's files, through specs such as `path()`. */
  readonly allowFilesystem?: boolean | undefined;
  /** The milliseconds that `close` waits for calls in flight, before it aborts them. The default is 30,000. */
  readonly closeTimeout?: number | undefined;
}

/** One call, as a transport has received it. */
export interface EndpointRequest
  extends Pick<CallOptions, 'headers' | 'signal' | 'dryRun' | 'response' | 'progress'> {
  /** The full name, such as `math.add`. */
  readonly method: string;
  /** Parsed JSON, a `FormData` or a `URLSearchParams`. It is decoded by declared type. */
  readonly params?: unknown;
  /** Becomes `call.context`, on top of what `setup` made. The call gets a copy. */
  readonly context?: object | undefined;
}

/** What the items of a stream throw. Like its `problem`, it holds only what the caller may know. */
export type StreamError = McBainError & { readonly problem: Problem };

/** The answer to one call. */
export type EndpointReply =
  | {
      readonly kind: 'value';
      /** The result as JSON text, or undefined if the method returned nothing. */
      readonly json: string | undefined;
    }
  | {
      readonly kind: 'stream';
      /** Each item as JSON text. Read it to its end, or close it with `return()`. A failure throws a `StreamError`. */
      readonly items: AsyncIterableIterator<string> & { return(): Promise<IteratorResult<string>> };
    }
  | {
      readonly kind: 'problem';
      /** An RFC 9457 problem, ready for `JSON.stringify`. */
      readonly problem: Problem;
    };

type WithContext<TContext> =
  Record<never, never> extends TContext
    ? { readonly context?: TContext | undefined }
    : { readonly context: TContext };

/** All that a transport needs of an API. `TContext` is what its methods need beside what `setup` makes. */
export interface PublicEndpoint<TContext = unknown> {
  /** Runs one call. It rejects only with an error that `rethrow` picks. */
  invoke(request: EndpointRequest & WithContext<TContext>): Promise<EndpointReply>;
  /** Runs the API's `setup` now, and rejects if that fails. Otherwise the first call runs it. */
  open(): Promise<void>;
  /** Graceful shutdown: refuses new calls, waits for those in flight, and closes what `setup` opened. */
  close(): Promise<void>;
}
