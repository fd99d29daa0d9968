/** Writes a reply to Node's response. */

import type { ServerResponse } from 'node:http';
import { propertyOf } from '../../../core/values/type-guards.js';
import type { Reply } from '../exchange.types.js';
import { mergeNames } from '../method-headers.js';
import { BrokenDownload } from '../reply/download.js';
import type { NodeExchange } from './exchange.js';

const LIST_HEADERS = ['vary', 'access-control-expose-headers', 'set-cookie'];

/** Adds ours to those that the host has already set, which `writeHead` would replace. */
function mergeWithHost(headers: Reply['headers'], response: ServerResponse): void {
  for (const name of LIST_HEADERS) {
    const [theirs, ours] = [response.getHeader(name), headers[name]];
    if (theirs === undefined || ours === undefined) continue;
    headers[name] =
      name === 'set-cookie' ? [theirs, ours].flat().map(String) : mergeNames(theirs, ours);
  }
}

/** A response of HTTP/2 has no `destroyed` of its own. */
const isOpen = (response: ServerResponse): boolean =>
  !response.destroyed &&
  !response.writableEnded &&
  !propertyOf(propertyOf(response, 'stream'), 'destroyed');

async function sendPieces(
  pieces: AsyncGenerator<string | Uint8Array>,
  { response, signal }: NodeExchange,
): Promise<void> {
  // `compression()` adds `flush`, and holds back what is written until that is called.
  const { flush } = response as { flush?: () => void };
  let resume: (() => void) | undefined;
  const wake = (): void => resume?.();
  // One listener serves every wait, since a `drain` listener cannot be removed behind `compression()`.
  response.on('drain', wake).on('close', wake);
  signal.addEventListener('abort', wake);
  response.flushHeaders();
  for await (const piece of pieces) {
    if (!isOpen(response)) return;
    const hasRoom = response.write(piece);
    flush?.call(response);
    // Backpressure: waits until the client has taken what was written, or has gone.
    if (!hasRoom && !signal.aborted)
      await new Promise<void>((resolve) => {
        resume = resolve;
      });
    if (!isOpen(response)) return;
  }
  response.end();
}

/** Closes a stream that no one will read, which rolls it back. */
async function discard({ body }: Reply, exchange: NodeExchange): Promise<void> {
  if (typeof body !== 'object') return;
  exchange.abort();
  await body.return(undefined);
}

function write(reply: Reply, exchange: NodeExchange): Promise<void> | undefined {
  const { status, headers, body } = reply;
  const { response } = exchange;
  // Other middleware, such as a timeout, may have answered meanwhile.
  if (response.headersSent) return discard(reply, exchange);
  exchange.isAnswered = true;
  if (typeof body === 'string') headers['content-length'] = Buffer.byteLength(body);
  if (status === 408 && !exchange.request.complete) headers.connection = 'close';
  if (headers.vary !== undefined || headers['set-cookie'] || exchange.callResponse)
    mergeWithHost(headers, response);
  response.writeHead(status, headers);
  if (typeof body === 'object' && exchange.method !== 'HEAD') return sendPieces(body, exchange);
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

type Report = (error: unknown, exchange: NodeExchange) => void;

/** Ends a response so that its caller can tell that it is not whole. */
function breakOff({ request, response }: NodeExchange): void {
  // HTTP/1.0 ends a whole body by closing, so only a reset shows a cut. TLS and Unix sockets have none.
  const { socket } = response;
  if (request.httpVersion === '1.0' && socket?.remotePort && !('encrypted' in socket))
    socket.resetAndDestroy();
  // Without an error, HTTP/2 would end the stream with NO_ERROR.
  response.destroy(request.httpVersionMajor === 2 ? new BrokenDownload() : undefined);
}

async function dropConnection(
  error: unknown,
  reply: Reply,
  exchange: NodeExchange,
  report: Report,
): Promise<void> {
  if (!(error instanceof BrokenDownload)) report(error, exchange); // its cause has been reported
  breakOff(exchange);
  await discard(reply, exchange).catch((failure) => report(failure, exchange));
}

/**
 * Never throws or rejects: a reply that cannot be written is reported, and costs only its own
 * connection. A plain reply is written at once, with no promise.
 */
export function send(
  reply: Reply,
  exchange: NodeExchange,
  report: Report,
): Promise<void> | undefined {
  try {
    return write(reply, exchange)?.catch((error) => dropConnection(error, reply, exchange, report));
  } catch (error) {
    return dropConnection(error, reply, exchange, report);
  }
}
