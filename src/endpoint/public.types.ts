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
  extends Pick<CallOptions, 'headers' | 'dryRun' | 'response' | 'progress'> {
  /** The full name, such as `math.add`. */
  readonly method: string;
  /** Parsed JSON, a `FormData` or a `URLSearchParams`. It is decoded by declared type. */
  readonly params?: unknown;
  /** The parsed `files` of a call from `mcbain/caller`. */
  readonly files?: unknown;
  /** Becomes `call.context`, on top of what `setup` made. The call gets a copy, or what a function returns. */
  readonly context?: object | undefined;
  /** Aborts the call. A signal is costly to make, so a function is asked only if the call needs one. */
  readonly signal?: AbortSignal | (() => AbortSignal) | undefined;
  /** Writes results, items and the data of errors in the native form, which keeps dates and the like. */
  readonly native?: boolean | undefined;
}

/** The messages for a client of `mcbain/caller`. Each is the JSON text of an object. */
export interface EndpointAnswer {
  readonly first: string;
  /** The further messages of a stream or a download. Read it to its end, or close it with `return()`. */
  readonly rest?: AsyncIterableIterator<string> & { return(): Promise<IteratorResult<string>> };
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

type Made<TContext> = TContext | (() => TContext | Promise<TContext>);

type WithContext<TContext> =
  Record<never, never> extends TContext
    ? { readonly context?: Made<TContext> | undefined }
    : { readonly context: Made<TContext> };

/** All that a transport needs of an API. `TContext` is what its methods need beside what `setup` makes. */
export interface PublicEndpoint<TContext = unknown> {
  /** Runs one call. It rejects only with an error that `rethrow` picks. */
  invoke(request: EndpointRequest & WithContext<TContext>): Promise<EndpointReply>;
  /** Like `invoke`, for a client of `mcbain/caller`. Its messages also carry ids, positions and downloads. */
  answer(request: EndpointRequest & WithContext<TContext>): Promise<EndpointAnswer>;
  /** The problem for a call that the transport itself refuses. Observers are told, and the method does not run. */
  refuse(request: EndpointRequest, error: unknown): Problem;
  /** Runs the API's `setup` now, and rejects if that fails. Otherwise the first call runs it. */
  open(): Promise<void>;
  /** Graceful shutdown: refuses new calls, waits for those in flight, and closes what `setup` opened. */
  close(): Promise<void>;
}
