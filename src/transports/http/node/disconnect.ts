import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** One listener serves all the pipelined requests of a connection, however many there are. */
const pipelines = new WeakMap<Socket, Set<() => void>>();

/** Calls `listener` once a response is closed. Node never closes that of a pipelined request whose turn has not come. */
export function onClose(
  { socket }: IncomingMessage,
  response: ServerResponse,
  listener: () => void,
): void {
  const isQueued = response.socket === null && !response.writableEnded && socket;
  if (response.destroyed || (isQueued && socket.destroyed)) {
    listener();
    return;
  }
  response.once('close', listener);
  if (!isQueued) return;
  const waiting = pipelines.get(socket) ?? new Set();
  if (!pipelines.has(socket))
    socket.once('close', () => {
      for (const one of waiting) one();
    });
  pipelines.set(socket, waiting.add(listener));
  response.once('close', () => waiting.delete(listener));
}
