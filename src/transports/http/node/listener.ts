import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Server } from 'node:net';
import type { AnyApi, ContextOf } from '../../../core/dispatch/api.types.js';
import { propertyOf } from '../../../core/errors/thrown.js';
import type { Reply } from '../exchange.types.js';
import type { OptionsArgument } from '../options.js';
import { checkOptions, type HttpOptions } from '../options.js';
import { Service } from '../service.js';
import { NodeExchange } from './exchange.js';

export function isLoopback(server: Server | undefined): boolean {
  return /^(::1$|(::ffff:)?127\.)/.test(String(propertyOf(server?.address(), 'address')));
}

/** Backpressure: resolves when the client has taken what was written, or has gone. */
function waitForDrain(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      response.off('drain', done).off('close', done);
      resolve();
    };
    response.on('drain', done).on('close', done);
  });
}

async function sendLines(lines: AsyncGenerator<string>, response: ServerResponse): Promise<void> {
  response.flushHeaders();
  for await (const line of lines) {
    if (!response.destroyed && !response.write(line)) await waitForDrain(response);
    if (response.destroyed) return;
  }
  response.end();
}

/** Returns a promise only for a stream. */
export function send(
  { status, headers, body }: Reply,
  response: ServerResponse,
): Promise<void> | undefined {
  if (typeof body === 'string') headers['content-length'] = Buffer.byteLength(body);
  if (status === 408 && !response.req.complete) headers.connection = 'close';
  response.writeHead(status, headers);
  if (typeof body === 'object' && response.req.method !== 'HEAD') return sendLines(body, response);
  // A response that is ended after a disconnect would hide it from the method's signal.
  if (response.destroyed) return undefined;
  if (typeof body === 'string') {
    // `end(body)` would queue an empty chunk after the body, and so take Node's slower, vectored write.
    response.write(body);
    response.socket?.uncork();
  }
  response.end();
  return undefined;
}

/**
 * An API as a listener for `node:http`, Express and the like.
 *
 * @example
 * app.use('/api', createListener(api));
 */
export function createListener<
  TApi extends AnyApi,
  TRequest extends IncomingMessage = IncomingMessage,
>(
  api: TApi,
  ...options: OptionsArgument<HttpOptions<TRequest>, TRequest, ContextOf<TApi>>
): (request: TRequest, response: ServerResponse) => Promise<void>;
export function createListener(
  api: AnyApi,
  options: HttpOptions<IncomingMessage> = {},
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  checkOptions('createListener', options);
  const service = new Service(api, options);
  const known = new WeakMap<object, boolean>();
  return async (request, response) => {
    const { socket } = request;
    const isLocal = known.get(socket) ?? isLoopback((socket as { server?: Server }).server); // Node sets it, but does not type it
    known.set(socket, isLocal);
    const reply = await service.answer(new NodeExchange(request, response, isLocal));
    // Other middleware, such as a timeout, may have answered meanwhile.
    if (!response.headersSent) await send(reply, response);
  };
}
