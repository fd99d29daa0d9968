import type { IncomingMessage, ServerResponse } from 'node:http';
import { HeaderList } from '../../../core/call/headers.js';
import type { CallResponse, HeadersInput } from '../../../core/declare/call.types.js';
import type { InFlight } from '../../../core/lifecycle/shutdown.js';
import { isUint8Array, propertyOf } from '../../../core/values/type-guards.js';
import { shuttingDown } from '../../../endpoint/shutdown.js';
import type { MethodManifest } from '../../../manifest/manifest.types.js';
import type { Exchange, Framing } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { requestCutOff, requestTimedOut } from '../refusals.js';
import { mediaTypeOf } from '../request/body.js';
import { type BlockReader, BodyCollector } from '../request/body-collector.js';
import type { Route } from '../request/router.js';
import { bodyStream } from './body-stream.js';
import { onClose } from './disconnect.js';
import { bodyLost, hostBody } from './host-body.js';

/** This long after an abort, a caller that has not read its answer is disconnected. */
const LINGER_MS = 2500;

/** A request line may have a whole URL. It is split as text, since `URL` would resolve `..` in the path. */
const ABSOLUTE_FORM = /^https?:\/\/([^/?#]*)\/?(.*)/is;

/** The path with its query, and the host if the request line names one. */
export function targetOf({ url = '', headers }: IncomingMessage): {
  url: string;
  authority?: string | undefined;
} {
  const whole = url[0] === '/' ? null : ABSOLUTE_FORM.exec(url);
  return {
    url: whole ? `/${whole[2]}` : url,
    authority: whole?.[1] ?? headers[':authority']?.toString(),
  };
}

export class NodeExchange implements Exchange<IncomingMessage>, InFlight {
  readonly request: IncomingMessage;
  readonly method: string;
  readonly url: string;
  readonly authority: string | undefined;
  readonly isLoopback: boolean;
  readonly response: ServerResponse;
  exitCode: number | undefined;
  callResponse: CallResponse | undefined;
  id: string | undefined;
  page: string | undefined;
  share: Exchange['share'];
  route: Route | undefined;
  target: MethodManifest | undefined;
  framing: Framing | undefined;
  rethrown: Exchange['rethrown'];
  /** No other middleware reads the request, or waits for its `end` event. */
  ownsRequest = false;
  awaitsContinue = false;
  /** Whether a call has its body as a stream. */
  isBodyStreamed = false;
  /** Whether the reply is ours, and not that of other middleware. */
  isAnswered = false;
  #isInterrupted = false;
  #controller: AbortController | undefined;
  #stopReading: ((error: Error) => void) | undefined;

  constructor(request: IncomingMessage, response: ServerResponse, isLoopback: boolean) {
    const { url, authority } = targetOf(request);
    this.request = request;
    this.method = request.method ?? '';
    this.url = url;
    this.authority = authority;
    this.isLoopback = isLoopback;
    this.response = response;
  }

  get signal(): AbortSignal {
    return (this.#controller ?? this.#watchResponse()).signal;
  }

  #watchResponse(): AbortController {
    const { response } = this;
    const controller = new AbortController();
    onClose(this.request, response, () => {
      // Other middleware, such as a timeout, may have told the caller that the call failed.
      const isRefused = !this.isAnswered && response.statusCode >= 400;
      if (!response.writableEnded || isRefused) controller.abort();
    });
    this.#controller = controller;
    return controller;
  }

  /** Aborts a call whose reply cannot be sent. */
  abort(): void {
    (this.#controller ?? this.#watchResponse()).abort();
  }

  get isStream(): boolean {
    return this.framing !== undefined;
  }

  /** A shutdown aborts the call itself. This ends the waits for a caller who sends or reads slowly. */
  interrupt(): void {
    const { request, response } = this;
    this.#isInterrupted = true;
    this.#stopReading?.(shuttingDown());
    const isStuck = (): boolean => !response.writableFinished && request.socket.writableLength > 0;
    setTimeout(() => isStuck() && request.socket.destroy(), LINGER_MS).unref();
  }

  get headers(): HeadersInput {
    return new HeaderList(undefined, this.request.headers);
  }

  header(name: string): string | undefined {
    return this.request.headers[name] as string | undefined; // only Set-Cookie is a list
  }

  hostHasSet(name: string): boolean {
    return this.response.hasHeader(name);
  }

  /** HTTP/2 need not state a length: there, a request with no body ends with its headers. */
  get hasBody(): boolean {
    const { request } = this;
    const { 'content-length': length, 'transfer-encoding': encoding } = request.headers;
    if (encoding !== undefined) return true;
    if (length !== undefined) return Number(length) > 0;
    return propertyOf(propertyOf(request, 'stream'), 'endAfterHeaders') === false;
  }

  get isReadByHost(): boolean {
    return !this.ownsRequest && this.request.readableEnded;
  }

  get #hostBytes(): Uint8Array | undefined {
    const body = propertyOf(this.request, 'body');
    return isUint8Array(body) ? body : undefined;
  }

  get isParsedByHost(): boolean {
    return this.isReadByHost && this.hasBody && !this.#hostBytes;
  }

  openBody(): ReadableStream<Uint8Array> {
    if (this.isReadByHost) return ReadableStream.from(this.#hostBytes ? [this.#hostBytes] : []);
    if (this.request.readableDidRead) throw bodyLost();
    this.isBodyStreamed = true;
    return bodyStream(this);
  }

  readBody(limits: Limits, onBlock?: BlockReader): Promise<Uint8Array> {
    if (this.awaitsContinue) this.response.writeContinue();
    return this.ownsRequest && !onBlock
      ? this.#takeBuffered(limits)
      : this.#readStream(limits, onBlock);
  }

  /** Most bodies come with their headers, and are in the buffer a microtask later. They need no timer or listeners. */
  async #takeBuffered(limits: Limits): Promise<Uint8Array> {
    const { request } = this;
    await undefined;
    const size = request.readableLength;
    const isWhole =
      size > 0 && size <= limits.body && size === Number(request.headers['content-length']);
    if (!isWhole) return this.#readStream(limits);
    this.share?.take(size);
    return request.read();
  }

  async #readStream(limits: Limits, onBlock?: BlockReader): Promise<Uint8Array> {
    const { request } = this;
    if (this.#isInterrupted) throw shuttingDown();
    if (this.isReadByHost && !request.aborted) {
      const bytes = hostBody(request, mediaTypeOf(this), limits);
      onBlock?.(bytes);
      return onBlock ? new Uint8Array() : bytes;
    }
    const wasBegun = request.readableDidRead;
    const collector = new BodyCollector(limits, onBlock, this.share);
    await this.#collect(collector, limits);
    // A host that has read the start of the body may have put it back.
    if (wasBegun && collector.size !== Number(this.header('content-length'))) throw bodyLost();
    return collector.end();
  }

  #collect(collector: BodyCollector, limits: Limits): Promise<void> {
    const { request } = this;
    return new Promise((resolve, reject) => {
      if (request.aborted) return reject(requestCutOff());
      const timer = setTimeout(() => stop(requestTimedOut(limits)), limits.timeout).unref();

      function stop(error?: unknown): void {
        clearTimeout(timer);
        // After an error, the rest is read and dropped. Closing now could lose the reply on its way.
        request.off('data', onData);
        if (error) reject(error);
        else resolve();
      }

      function onData(data: Buffer | string): void {
        // Other middleware may have called `setEncoding`.
        const encoding = request.readableEncoding ?? undefined;
        try {
          collector.add(typeof data === 'string' ? Buffer.from(data, encoding) : data);
        } catch (error) {
          stop(error);
        }
      }

      this.#stopReading = stop;
      request.on('data', onData);
      request.on('error', () => stop(requestCutOff()));
      // An HTTP/2 request that was cut off has no error. It only closes, or on Node 22 ends as a whole one does.
      request.on('close', () => request.readableEnded || stop(requestCutOff()));
      request.on('end', () => stop(request.aborted ? requestCutOff() : undefined));
      request.resume(); // the host may have paused it
    });
  }
}
