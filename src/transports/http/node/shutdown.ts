/** Graceful shutdown: stops accepting connections, then waits for calls in flight. */
import type { Server } from 'node:http';
import type { Socket } from 'node:net';

/** An idle keep-alive connection gets this long to deliver a request that is already on its way. */
const SWEEP_MS = 100;

export class Shutdown {
  /** The calls that are running. One may outlast its connection, as when it rolls back. */
  calls = 0;
  readonly #server: Server;
  readonly #timeout: number;
  readonly #sockets = new Set<Socket>();
  #closed: Promise<void> | undefined;

  constructor(server: Server, timeout: number) {
    this.#server = server;
    this.#timeout = timeout;
    server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
  }

  get hasBegun(): boolean {
    return this.#closed !== undefined;
  }

  readonly close = (): Promise<void> => {
    this.#closed ??= this.#drain();
    return this.#closed;
  };

  async #drain(): Promise<void> {
    const server = this.#server;
    // The HTTP server's own close() would drop idle connections at once.
    process.getBuiltinModule('node:net').Server.prototype.close.call(server);
    const deadline = Date.now() + this.#timeout;
    while ((this.#sockets.size > 0 || this.calls > 0) && Date.now() < deadline) {
      await new Promise((resolve) => setTimeout(resolve, SWEEP_MS));
      // Node also takes for idle a connection whose reply is ended but not yet sent.
      if (![...this.#sockets].some((socket) => socket.writableLength > 0))
        server.closeIdleConnections();
      for (const socket of this.#sockets) if (socket.bytesRead === 0) socket.destroy();
    }
    for (const socket of this.#sockets) socket.destroy();
    server.close();
  }
}

/** The servers that a signal is still waiting for. */
let closing = 0;

/** Returns the function that stops listening. A program with a listener of its own exits by itself. */
export function closeOnSignals(
  signals: readonly NodeJS.Signals[],
  close: () => Promise<void>,
): () => void {
  const forget = (): void => {
    for (const signal of signals) process.off(signal, onSignal);
  };
  async function onSignal(signal: NodeJS.Signals): Promise<void> {
    forget(); // a second signal ends the process at once
    closing++;
    await Promise.resolve(); // lets the other servers of this process stop listening too
    const isAlone = process.listenerCount(signal) === 0;
    await close();
    if (--closing === 0 && isAlone) process.exit();
  }
  for (const signal of signals) process.on(signal, onSignal);
  return forget;
}
