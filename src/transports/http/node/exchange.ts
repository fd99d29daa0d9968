import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Exchange } from '../exchange.types.js';
import type { Limits } from '../options.js';
import { bodyTooLarge, requestCutOff, requestTimedOut } from '../refusals.js';

/** What a parser such as `express.json()` has left of a body that it read. */
function bodyFromParser({ body = '' }: IncomingMessage & { body?: unknown }): Uint8Array {
  return body instanceof Uint8Array
    ? body
    : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
}

export class NodeExchange implements Exchange<IncomingMessage> {
  readonly request: IncomingMessage;
  readonly method: string;
  readonly url: string;
  readonly isLoopback: boolean;
  exitCode: number | undefined;
  readonly #response: ServerResponse;
  #signal: AbortSignal | undefined;

  constructor(request: IncomingMessage, response: ServerResponse, isLoopback: boolean) {
    this.request = request;
    this.method = request.method ?? '';
    this.url = request.url ?? '';
    this.isLoopback = isLoopback;
    this.#response = response;
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const controller = new AbortController();
    const onClose = (): void => {
      if (!this.#response.writableEnded) controller.abort();
    };
    if (this.#response.destroyed) onClose();
    else this.#response.once('close', onClose);
    this.#signal = controller.signal;
    return this.#signal;
  }

  header(name: string): string | undefined {
    return this.request.headers[name] as string | undefined; // only Set-Cookie is a list
  }

  readBody(limits: Limits): Promise<Uint8Array> {
    const { request } = this;
    return new Promise((resolve, reject) => {
      if (request.readableEnded) return resolve(bodyFromParser(request));
      const chunks: Buffer[] = [];
      let size = 0;
      const timer = setTimeout(() => stop(requestTimedOut(limits)), limits.timeout).unref();

      function stop(error: Error): void {
        clearTimeout(timer);
        // The rest is read and dropped. Closing now could lose the reply on its way.
        request.off('data', onData);
        reject(error);
      }

      function onData(chunk: Buffer): void {
        size += chunk.length;
        if (size > limits.body) stop(bodyTooLarge(limits));
        else chunks.push(chunk);
      }

      request.on('data', onData);
      request.on('error', () => stop(requestCutOff()));
      request.on('end', () => {
        clearTimeout(timer);
        resolve((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks));
      });
    });
  }
}
