/**
 * Graceful shutdown: stops accepting connections, waits for calls in flight, aborts those that take
 * too long, and waits for their rollbacks. docs/http.md states these times.
 */

import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { ABORT_MS, ROLLBACK_MS, STREAM_MS } from '../../../endpoint/shutdown.js';
import type { NodeExchange } from './exchange.js';

/** An idle keep-alive connection gets this long to deliver a request that is already on its way. */
const SWEEP_MS = 100;
/** This long after an abort, a caller that has not read its answer is disconnected. */
const LINGER_MS = 2500;

interface Settings {
  readonly closeTimeout: number;
  readonly mayRollBack: boolean;
  /** Tells a caller that the server is shutting down, unless it has had its answer. */
  refuse(exchange: NodeExchange): void;
  report(error: Error, exchange: NodeExchange): void;
}

export class Shutdown {
  /**
   * The calls that are running. One may outlast its connection, as when it rolls back. Slots are
   * reused, since a `Set` that changes with each request keeps allocating new tables.
   */
  readonly #slots: (NodeExchange | undefined)[] = [];
  readonly #freeSlots: number[] = [];
  readonly #server: Server;
  readonly #settings: Settings;
  readonly #sockets = new Set<Socket>();
  #isOverdue = false;

  constructor(server: Server, settings: Settings) {
    this.#server = server;
    this.#settings = settings;
    server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
  }

  get #calls(): NodeExchange[] {
    return this.#slots.filter((call) => call !== undefined);
  }

  /** Returns the slot to pass to `leave`. */
  enter(exchange: NodeExchange): number {
    const slot = this.#freeSlots.pop() ?? this.#slots.length;
    this.#slots[slot] = exchange;
    if (this.#isOverdue) this.#interrupt(exchange);
    return slot;
  }

  leave(slot: number): void {
    this.#slots[slot] = undefined;
    this.#freeSlots.push(slot);
  }

  #interrupt(exchange: NodeExchange): void {
    if (exchange.isInterrupted) return;
    exchange.interrupt();
    const { socket } = exchange.request;
    setTimeout(() => this.#settings.refuse(exchange), ABORT_MS).unref();
    setTimeout(() => socket.writableLength > 0 && socket.destroy(), LINGER_MS).unref();
  }

  async #sweep(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, SWEEP_MS));
    // While calls run, a load balancer can still learn from the health check that this server is closing.
    if (this.#calls.length > 0) return;
    // Node also takes for idle a connection whose reply is ended but not yet sent.
    if (![...this.#sockets].some((socket) => socket.writableLength > 0))
      this.#server.closeIdleConnections();
    for (const socket of this.#sockets) if (socket.bytesRead === 0) socket.destroy();
  }

  /** Resolves to the number of calls that had to be cut off. */
  async drain(): Promise<number> {
    const { closeTimeout, mayRollBack, refuse, report } = this.#settings;
    // The HTTP server's own close() would drop idle connections at once.
    process.getBuiltinModule('node:net').Server.prototype.close.call(this.#server);
    const start = Date.now();
    while (
      (this.#sockets.size > 0 || this.#calls.length > 0) &&
      Date.now() - start < closeTimeout
    ) {
      await this.#sweep();
      if (Date.now() - start >= STREAM_MS)
        for (const call of this.#calls) if (call.framing) this.#interrupt(call);
    }

    this.#isOverdue = true;
    for (const call of this.#calls) this.#interrupt(call);
    const wait = mayRollBack ? ROLLBACK_MS : ABORT_MS;
    const deadline = Date.now() + wait;
    while (this.#calls.length > 0 && Date.now() < deadline) await this.#sweep();

    const cut = this.#calls;
    for (const call of cut) {
      refuse(call);
      const what = `${call.method} ${call.url.split('?')[0]}`;
      const why = `it had not ended ${wait} ms after its abort, so its work may be half done`;
      report(new Error(`The shutdown cut off ${what}: ${why}`), call);
    }
    if (cut.length > 0) await this.#sweep(); // lets those answers leave
    for (const socket of this.#sockets) socket.destroy();
    this.#server.close();
    return cut.length;
  }
}
