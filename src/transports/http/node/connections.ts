import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { within } from '../../../core/values/promises.js';

/** An idle keep-alive connection gets this long to deliver a request that is already on its way. */
const SWEEP_MS = 100;

/** The connections of a server, which a graceful shutdown closes without losing a request or a reply. */
export class Connections {
  readonly #server: Server;
  readonly #sockets = new Set<Socket>();
  #closed: Promise<void> | undefined;

  constructor(server: Server) {
    this.#server = server;
    server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
  }

  /** Takes no more connections, and resolves once all have closed. */
  close(isIdle: () => boolean): Promise<void> {
    const sweeper = setInterval(() => {
      // While calls run, a load balancer can still learn from the health check that this server is closing.
      if (isIdle()) this.#sweep();
    }, SWEEP_MS);
    // The HTTP server's own close() would drop idle connections at once.
    const { close } = process.getBuiltinModule('node:net').Server.prototype;
    this.#closed = new Promise((resolve) =>
      close.call(this.#server, () => resolve(clearInterval(sweeper))),
    );
    return this.#closed;
  }

  #sweep(): void {
    // Node also takes for idle a connection whose reply is ended but not yet sent.
    if (![...this.#sockets].some((socket) => socket.writableLength > 0))
      this.#server.closeIdleConnections();
    for (const socket of this.#sockets) if (socket.bytesRead === 0) socket.destroy();
  }

  /** Lets the last replies leave, and drops the connections that are left. */
  async destroy(): Promise<void> {
    await within(SWEEP_MS, Promise.resolve(this.#closed));
    for (const socket of this.#sockets) socket.destroy();
    this.#server.close();
  }
}
