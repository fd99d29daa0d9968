import { toHeaders } from '../../../core/call/headers.js';
import { ABORT_MS, type InFlight } from '../../../core/lifecycle/shutdown.js';
import { withClose } from '../../../core/values/generators.js';
import { within } from '../../../core/values/promises.js';
import { shuttingDown } from '../../../endpoint/shutdown.js';
import type { Calls } from '../calls.js';
import type { Exchange, Reply } from '../exchange.types.js';
import type { RequestParts } from '../platform.types.js';
import { BrokenDownload } from '../reply/download.js';
import { headersOf, readAhead } from './response.js';

/** One request to a Fetch handler, from its start to the last byte of its response. A shutdown waits for it. */
export class Handling<TRequest> implements InFlight {
  /** A body of no stated length may be endless. */
  isStream = false;
  readonly #calls: Calls<TRequest>;
  readonly #exchange: Exchange<TRequest>;
  readonly #controller = new AbortController();
  /** The signal of a `Request` stops following once the request is garbage collected. */
  #request: Request | undefined;
  #giveUp: ((error: Error) => void) | undefined;
  #slot: number | undefined;

  constructor(calls: Calls<TRequest>, exchange: Exchange<TRequest>) {
    this.#calls = calls;
    this.#exchange = exchange;
  }

  /** The request for the handler. Its signal aborts on a disconnect or a shutdown. */
  request({ url, body }: RequestParts): Request {
    const { method, headers } = this.#exchange;
    const { signal } = this.#controller;
    const init = { method, headers: [...toHeaders(headers)], body, signal };
    this.#request = new Request(url, { ...init, duplex: 'half' });
    return this.#request;
  }

  interrupt(): void {
    this.#controller.abort(shuttingDown());
  }

  cutOff(): boolean {
    this.#giveUp?.(shuttingDown());
    return this.#giveUp !== undefined;
  }

  async run(respond: () => Promise<Response | undefined>): Promise<Reply | undefined> {
    const { shutdown } = this.#calls.endpoint;
    if (shutdown.isRefusing) throw shuttingDown();
    const { signal } = this.#exchange;
    if (signal.aborted) this.#disconnect();
    signal.addEventListener('abort', this.#disconnect);
    this.#slot = shutdown.enter(this);
    let reply: Reply | undefined;
    try {
      reply = await new Promise((resolve, reject) => {
        this.#giveUp = reject;
        respond()
          .then((response) => response && this.#replyOf(response))
          .then(resolve, reject);
      });
      return reply;
    } catch (error) {
      // However a handler words an abort, it is no fault.
      this.#controller.signal.throwIfAborted();
      throw error;
    } finally {
      this.#giveUp = undefined;
      if (!reply?.body) this.#leave();
    }
  }

  readonly #disconnect = (): void => this.#controller.abort(this.#exchange.signal.reason);

  #leave(): void {
    if (this.#slot !== undefined) this.#calls.endpoint.shutdown.leave(this.#slot);
    this.#slot = undefined;
    this.#exchange.signal.removeEventListener('abort', this.#disconnect);
  }

  async #replyOf(response: Response): Promise<Reply> {
    const { status, body } = response;
    const headers = headersOf(response);
    const { signal } = this.#controller;
    const reader = body?.getReader();
    const isHead = this.#exchange.method === 'HEAD';
    if (!reader) {
      // A length without a body would leave the caller waiting for one.
      if (!isHead && status !== 304) delete headers['content-length'];
      return { status, headers, body: undefined };
    }
    const leave = (): void => this.#leave();
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> => {
      closing ??= within(ABORT_MS, reader.cancel(signal.reason)).then(leave, leave);
      return closing;
    };
    // An abort ends a read that is waiting, and a body that no one reads.
    if (signal.aborted) await close();
    signal.throwIfAborted();
    signal.addEventListener('abort', close);
    const { size, next } = await readAhead(reader).catch(async (error) => {
      await close();
      throw error;
    });
    signal.throwIfAborted();
    // For HEAD, an empty body says nothing of the real one.
    if (isHead ? size : size !== undefined) headers['content-length'] = Number(size);
    // A handler whose body is whole is done, whether or not its caller reads on.
    if (size !== undefined || isHead) await close();
    if (isHead) return { status, headers, body: undefined };
    this.isStream = headers['content-length'] === undefined;
    if (this.isStream) headers['x-accel-buffering'] ??= 'no';
    const length = Number(headers['content-length']);
    return { status, headers, body: withClose(this.#pieces(next, length, close), close) };
  }

  async *#pieces(
    next: () => Promise<Uint8Array | undefined>,
    length: number,
    close: () => Promise<void>,
  ): AsyncGenerator<Uint8Array> {
    const { signal } = this.#controller;
    let sent = 0;
    try {
      for (let piece = await next(); piece; piece = await next()) {
        sent += piece.length;
        // Further bytes would be taken for the next response on the connection.
        if (sent > length) break;
        yield piece;
      }
      signal.throwIfAborted();
      if (!this.isStream && sent !== length)
        throw new RangeError(
          `The body of a Response does not have the ${length} bytes of its Content-Length.`,
        );
    } catch (error) {
      if (!signal.aborted) this.#calls.report(error, this.#exchange);
      throw new BrokenDownload('The download failed before its end');
    } finally {
      await close();
    }
  }
}
