import { once } from 'node:events';
import { createApi, topic } from 'mcbain';
import { createSocketClient } from 'mcbain/socket';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { served } from './servers.js';

export const apiOf = (methods, options = {}) =>
  createApi({ name: 'Test', topics: { T: topic({ methods }) }, ...options });

export const socketUrl = async (api, options = {}) =>
  `${await served(api, { websocket: true, ...options })}/ws`;

/** A client that is closed after the test. `handshake` has the headers that a browser or a proxy would add. */
export function socketClient(target, { handshake, ...options } = {}) {
  class WithHeaders extends WebSocket {
    constructor(url) {
      super(url, { headers: handshake });
    }
  }
  const client = createSocketClient(target, {
    ...(handshake && { WebSocket: WithHeaders }),
    ...options,
  });
  onTestFinished(client.close);
  return client;
}

/** A client that speaks the protocol by hand. `closed` resolves to the close code. */
export async function rawSocket(url) {
  const socket = new WebSocket(url);
  onTestFinished(() => socket.terminate());
  const messages = [];
  socket.on('message', (frame) => messages.push(...[JSON.parse(frame)].flat()));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  return {
    socket,
    messages,
    closed,
    send: (message) => socket.send(JSON.stringify(message)),
    heard: (test) => vi.waitUntil(() => messages.find(test), { timeout: 20_000, interval: 5 }),
  };
}
