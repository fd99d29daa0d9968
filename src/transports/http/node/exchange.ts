import type { IncomingMessage, ServerResponse } from 'node:http';
import { HeaderList } from '../../../core/call/headers.js';
import type { CallResponse, HeadersInput } from '../../../core/declare/call.types.js';
import type { InFlight } from '../../../core/lifecycle/shutdown.js';
import { isHash, isUint8Array } from '../../../core/values/type-guards.js';
import { shuttingDown } from '../../../endpoint/shutdown.js';
import { FORM_TYPE, MULTIPART_TYPE } from '../../../endpoint/wire-format.js';
import type { MethodManifest } from '../../../manifest/manifest.types.js';
import type { Exchange, Framing } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { bodyTooLarge, requestCutOff, requestTimedOut } from '../refusals.js';
import { mediaTypeOf } from '../request/body.js';
import type { Route } from '../request/router.js';
import { onClose } from './disconnect.js';

/** What a parser such as `express.json()` has left of a body that it read. */
function bodyFromParser(
  { body = '' }: IncomingMessage & { body?: unknown },
  type: string | undefined,
): Uint8Array {
  if (isUint8Array(body)) return body;
  if (type === MULTIPART_TYPE)
    throw new Error('Other middleware has read the upload. Mount the listener before it.');
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? value : JSON.stringify(value);
  if (type !== FORM_TYPE || !isHash(body)) return Buffer.from(textOf(body));
  const pairs = Object.entries(body).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, textOf(value)]),
  );
  return Buffer.from(String(new URLSearchParams(pairs)));
}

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
  route: Route | undefined;
  target: MethodManifest | undefined;
  framing: Framing | undefined;
  /** No other middleware reads the request, or waits for its `end` event. */
  ownsRequest = false;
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

  get hasBody(): boolean {
    const { headers } = this.request;
    return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
  }

  readBody(limits: Limits): Promise<Uint8Array> {
    return this.ownsRequest ? this.#takeBuffered(limits) : this.#readStream(limits);
  }

  /** Most bodies come with their headers, and are in the buffer a microtask later. They need no timer or listeners. */
  async #takeBuffered(limits: Limits): Promise<Uint8Array> {
    const { request } = this;
    await undefined;
    const size = request.readableLength;
    const isWhole =
      size > 0 && size <= limits.body && size === Number(request.headers['content-length']);
    return isWhole ? request.read() : this.#readStream(limits);
  }

  #readStream(limits: Limits): Promise<Uint8Array> {
    const { request } = this;
    return new Promise((resolve, reject) => {
      if (this.#isInterrupted) return reject(shuttingDown());
      if (request.readableEnded) return resolve(bodyFromParser(request, mediaTypeOf(this)));
      const chunks: Buffer[] = [];
      let size = 0;
      const timer = setTimeout(() => stop(requestTimedOut(limits)), limits.timeout).unref();

      function stop(error: Error): void {
        clearTimeout(timer);
        // The rest is read and dropped. Closing now could lose the reply on its way.
        request.off('data', onData);
        reject(error);
      }

      function onData(data: Buffer | string): void {
        // Other middleware may have called `setEncoding`.
        const chunk =
          typeof data === 'string'
            ? Buffer.from(data, request.readableEncoding ?? undefined)
            : data;
        size += chunk.length;
        if (size > limits.body) stop(bodyTooLarge(limits));
        else chunks.push(chunk);
      }

      this.#stopReading = stop;
      request.on('data', onData);
      request.on('error', () => stop(requestCutOff()));
      request.on('end', () => {
        clearTimeout(timer);
        resolve((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks));
      });
    });
  }
}
