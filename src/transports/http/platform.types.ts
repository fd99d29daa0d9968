import type { Exchange, Reply } from './exchange.types.js';

/** Answers a request with the static file at a path, or gives undefined if there is none. */
export type ServeFile = (exchange: Exchange, path: string) => Promise<Response | undefined>;

/** Makes of a finished reply the one that is sent, as by compressing it. */
export type Filter = (reply: Reply, exchange: Exchange) => Promise<Reply>;

/** What an adapter does for the options `mount`, `static` and `compress`. Each is loaded only if its option is set. */
export interface Platform<TRequest> {
  /** The parts of a Fetch `Request` that an exchange does not have. */
  requestOf(exchange: Exchange<TRequest>): RequestParts | Promise<RequestParts>;
  readonly serveFile?: Promise<ServeFile> | undefined;
  readonly compress?: Promise<Filter> | undefined;
  /** The static files have an `index.html`. */
  readonly hasIndex?: boolean;
}

export type RequestParts = Pick<Request, 'url' | 'body'>;
