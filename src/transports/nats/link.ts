/** A connection to a broker, and whether it is up. */

import type { Msg, MsgHdrs, NatsConnection, Status, Subscription } from '@nats-io/transport-node';
import { McBainError } from '../../core/errors/errors.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { connect, type Library, loadLibrary, type Role } from './connect.js';
import type { BrokerOptions } from './connection.types.js';

export type HeaderEntries = readonly (readonly [name: string, value: string])[];

/** How long closing waits for a broker to confirm what was sent. */
const FLUSH_MS = 2000;
const TICK_MS = 100;
/** What a block of headers has beside them: `NATS/1.0` and two line breaks. */
const HEADER_BLOCK_BYTES = 12;

/** The broker answers so, at once, when nobody subscribes to a request's subject. */
export const hasNoResponders = ({ headers }: Msg): boolean => headers?.code === 503;

export class Link {
  isUp = true;
  /** Told of each change in the connection. */
  onStatus: ((status: Status) => void) | undefined;
  readonly #library: Library;
  readonly #connection: NatsConnection;
  readonly #isBorrowed: boolean;
  readonly #inboxPrefix: string | undefined;
  readonly #statuses: AsyncIterable<Status>;
  readonly #subscriptions: Subscription[] = [];
  readonly #waiting = new Set<() => void>();
  #maxPayload = 2 ** 20;

  static async open(options: BrokerOptions, role: Role): Promise<Link> {
    const library = await loadLibrary();
    const borrowed = options.connection as NatsConnection | undefined; // the option's type cannot name it
    return new Link(library, borrowed ?? (await connect(library, options, role)), options);
  }

  constructor(library: Library, connection: NatsConnection, options: BrokerOptions) {
    const theirPrefix = propertyOf(propertyOf(connection, 'options'), 'inboxPrefix');
    this.#library = library;
    this.#connection = connection;
    this.#isBorrowed = options.connection !== undefined;
    this.#inboxPrefix = typeof theirPrefix === 'string' ? theirPrefix : options.inboxPrefix;
    this.#statuses = connection.status();
    void this.#follow();
  }

  async #follow(): Promise<void> {
    for await (const status of this.#statuses) {
      if (status.type === 'disconnect' || status.type === 'close') this.isUp = false;
      if (status.type === 'reconnect') this.isUp = true;
      if (status.type === 'reconnect' || status.type === 'close')
        for (const wake of this.#waiting) wake();
      this.onStatus?.(status);
    }
  }

  /** Resolves when the connection is closed for good, to the reason if there is one. */
  closed(): Promise<unknown> {
    return this.#connection.closed();
  }

  /** The library drops what is published while it reconnects, so a sender waits here first. */
  whenUp(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, this.isUp || this.#connection.isClosed() ? 0 : ms);
      this.#waiting.add(wake);
    });
  }

  newInbox(): string {
    return this.#library.createInbox(this.#inboxPrefix);
  }

  /** The bytes that a message with these headers has left for its body. */
  room(headers?: HeaderEntries): number {
    this.#maxPayload = this.#connection.info?.max_payload ?? this.#maxPayload;
    if (!headers) return this.#maxPayload;
    const sizes = headers.map(([name, value]) => name.length + Buffer.byteLength(value) + 4);
    return sizes.reduce((left, size) => left - size, this.#maxPayload - HEADER_BLOCK_BYTES);
  }

  /** Throws if a body does not fit. `what` reads like `The request`. */
  checkSize(what: string, status: number, body: string, headers?: HeaderEntries): void {
    const room = this.room(headers);
    if (body.length * 3 <= room || Buffer.byteLength(body) <= room) return;
    throw new McBainError(
      `${what} has ${Buffer.byteLength(body)} bytes, which with its headers is over the broker's max_payload of ${this.#maxPayload}`,
      { status, code: 'ContentTooLarge' },
    );
  }

  #headersOf(entries: HeaderEntries): MsgHdrs {
    const headers = this.#library.headers();
    for (const [name, value] of entries) headers.append(name, value);
    return headers;
  }

  publish(
    subject: string,
    body: string | Uint8Array,
    reply?: string,
    entries?: HeaderEntries,
  ): void {
    // `Buffer.from` takes a short text from a pool, which the library's `TextEncoder` does not.
    const data = typeof body === 'string' ? Buffer.from(body) : body;
    const headers = entries?.length ? { headers: this.#headersOf(entries) } : undefined;
    this.#connection.publish(subject, data, { reply: reply ?? '', ...headers });
  }

  /** For a message that the next sweep makes up for if it is lost. */
  tell(subject: string, body: string, reply?: string): void {
    if (!this.isUp || this.#connection.isClosed() || this.#connection.isDraining()) return;
    if (Buffer.byteLength(body) <= this.room()) this.publish(subject, body, reply);
  }

  /** A callback that threw would break the connection, so its error goes to `onError`. */
  subscribe(
    subject: string,
    queue: string | undefined,
    receive: (message: Msg) => void,
    onError: (error: unknown) => void,
  ): Subscription {
    const subscription = this.#connection.subscribe(subject, {
      ...(queue && { queue }),
      callback(error, message) {
        try {
          if (error) onError(error);
          else receive(message);
        } catch (thrown) {
          onError(thrown);
        }
      },
    });
    this.#subscriptions.push(subscription);
    return subscription;
  }

  /** Resolves once the broker has all that was sent, or cannot be reached. */
  async flush(work: () => Promise<unknown> = () => this.#connection.flush()): Promise<void> {
    if (!this.isUp || this.#connection.isClosed()) return;
    let timer: NodeJS.Timeout | undefined;
    // It counts ticks, so that a method which blocks the process does not use up the broker's time.
    const late = new Promise<void>((resolve) => {
      let left = FLUSH_MS / TICK_MS;
      timer = setInterval(() => --left === 0 && resolve(), TICK_MS);
    });
    await Promise.race([work().catch(() => {}), late]);
    clearInterval(timer);
  }

  async close(): Promise<void> {
    for (const subscription of this.#subscriptions) subscription.unsubscribe();
    await this.flush();
    this.onStatus = undefined;
    const stop = propertyOf(this.#statuses, 'stop'); // its type does not show this
    if (typeof stop === 'function') stop.call(this.#statuses);
    if (!this.#isBorrowed) await this.#connection.close();
  }
}
