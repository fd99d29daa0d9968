/** A WebSocket or a port, as either end uses it. */

// biome-ignore lint/suspicious/noExplicitAny: each runtime has event types of its own
type Listen = (type: any, listener: (event: any) => void) => void;

/** A standard WebSocket, one of `ws`, or that of `Bun.serve`. */
export interface SocketLike {
  readonly readyState: number;
  readonly bufferedAmount?: number;
  send(text: string): unknown;
  close(code?: number, reason?: string): void;
  addEventListener?: Listen;
  getBufferedAmount?(): number;
  terminate?(): void;
}

/** A `MessagePort`, or in a browser a `Worker` or its `self`. */
export interface PortLike {
  postMessage(text: string): void;
  addEventListener: Listen;
  removeEventListener: Listen;
  start?(): void;
}

export interface WireEvents {
  receive(frame: unknown): void;
  /** The connection is over. This may be called more than once. */
  end(reason?: string): void;
}

const CONNECTING = 0;
const OPEN = 1;

/** The characters after which a frame leaves without waiting for the end of the tick. */
const FRAME_LENGTH = 2 ** 16;

/** A browser does not tell the other end that a port has closed, so this frame does. */
const PORT_CLOSED = 'close';

export const isPort = (target: object): target is PortLike => 'postMessage' in target;

/** `nextTick` waits for all pending promises, so it gathers more than a microtask does. */
const later = (work: () => void): void =>
  typeof globalThis.process?.nextTick === 'function'
    ? process.nextTick(work)
    : queueMicrotask(work);

/** Sends the messages of one tick as one frame, since a write costs more than a call. */
export class Wire {
  /** The bytes that the peer takes in a frame. Only a single message may make a longer one. */
  maxBytes = Number.POSITIVE_INFINITY;
  readonly #target: SocketLike | PortLike;
  readonly #events: WireEvents;
  #pending = '';
  #count = 0;
  #isClosed = false;
  #stopListening: (() => void) | undefined;

  constructor(target: SocketLike | PortLike, events: WireEvents) {
    this.#target = target;
    this.#events = events;
    if (isPort(target)) this.#listenToPort(target);
    else this.#listenToSocket(target);
  }

  #listenToPort(port: PortLike): void {
    const end = (): void => this.#events.end('the port was closed');
    const receive = ({ data }: { data: unknown }): void =>
      data === PORT_CLOSED ? end() : this.#events.receive(data);
    port.addEventListener('message', receive);
    port.addEventListener('close', end);
    port.start?.();
    this.#stopListening = () => {
      port.removeEventListener('message', receive);
      port.removeEventListener('close', end);
    };
  }

  #listenToSocket(socket: SocketLike): void {
    const events = this.#events;
    if (socket.readyState === CONNECTING) socket.addEventListener?.('open', this.#flush);
    else if (socket.readyState !== OPEN) later(() => events.end());
    socket.addEventListener?.('message', ({ data }) => events.receive(data));
    socket.addEventListener?.('error', ({ message }) => events.end(message));
    socket.addEventListener?.('close', ({ code, reason }) => events.end(reason || `code ${code}`));
  }

  /** The bytes that the peer has not yet taken. A port does not tell. */
  get unsent(): number {
    const target = this.#target;
    return isPort(target) ? 0 : (target.getBufferedAmount?.() ?? target.bufferedAmount ?? 0);
  }

  /** `message` is the JSON of an object. */
  send(message: string): void {
    if (this.#isClosed) return;
    const length = this.#pending.length + message.length + 3;
    if (length > FRAME_LENGTH || length * 3 > this.maxBytes) this.#flush();
    if (this.#count === 0) later(this.#flush);
    this.#pending = this.#count++ === 0 ? message : `${this.#pending},${message}`;
  }

  readonly #flush = (): void => {
    const target = this.#target;
    if (this.#count === 0 || (!isPort(target) && target.readyState === CONNECTING)) return;
    const frame = this.#count === 1 ? this.#pending : `[${this.#pending}]`;
    this.#pending = '';
    this.#count = 0;
    if (isPort(target)) target.postMessage(frame);
    // Bun returns 0 for a frame that it has dropped, and a stream must not go on after a gap.
    else if (target.readyState === OPEN && target.send(frame) === 0) this.drop();
  };

  /** Sends what is pending, and closes. A port stays open, for its owner. */
  close(code: number, reason?: string): void {
    if (this.#isClosed) return;
    const target = this.#target;
    this.#flush();
    this.#isClosed = true;
    this.#stopListening?.();
    if (isPort(target)) {
      target.postMessage(PORT_CLOSED);
      return;
    }
    const close = (): void => closeSocket(target, code, reason);
    // Deno's socket opens after its upgrade. Bun would call its `close` handler before `open` has returned.
    if (this.#count > 0) target.addEventListener?.('open', close);
    else later(close);
  }

  /** Closes without waiting for the peer, where a runtime can. */
  drop(): void {
    const target = this.#target;
    if (!isPort(target)) target.terminate?.();
    this.#events.end();
  }
}

/** A standard WebSocket may refuse every code but 1000 and those from 3000 up. */
function closeSocket(socket: SocketLike, code: number, reason: string | undefined): void {
  try {
    socket.close(code, reason);
  } catch {
    socket.close(1000, reason);
  }
}
