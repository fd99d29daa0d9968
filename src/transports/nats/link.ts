/** A connection to a broker, and whether it is up. */

import type { Msg, MsgHdrs, NatsConnection, Status, Subscription } from '@nats-io/transport-node';
import { McBainError } from '../../core/errors/errors.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { TransportError } from '../client/transport-error.js';
import { connect, type Library, loadLibrary, type Role } from './connect.js';
import type { BrokerOptions } from './connection.types.js';
import { Listeners } from './listeners.js';

export type HeaderEntries = readonly (readonly [name: string, value: string])[];

/** How long closing waits for a broker to confirm what was sent. */
const FLUSH_MS = 2000;
const TICK_MS = 100;
/** What a block of headers has beside them: `NATS/1.0` and two line breaks. */
const HEADER_BLOCK_BYTES = 12;

/** A broker drops a client whose line has over 4,096 bytes. The rest is for the sizes in the line. */
const MAX_SUBJECTS_BYTES = 4076;
/** How long the brokers of a cluster get to pass on a subscription or a message. None confirms that. */
const SETTLE_MS = 100;
/** How often a link looks for another broker, while its own is in lame duck mode. */
const RETRY_MS = 1000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Whether one message can have this subject, or these two. */
export const fitsLine = (subject: string, reply = ''): boolean =>
  (subject.length + reply.length) * 3 <= MAX_SUBJECTS_BYTES ||
  Buffer.byteLength(subject + reply) <= MAX_SUBJECTS_BYTES;

/** Resolves when `work` has ended, or a broker has had its time for it. */
async function confirmed(work: Promise<unknown>): Promise<void> {
  const late = Promise.withResolvers<void>();
  // It counts ticks, so that a method which blocks the process does not use up the broker's time.
  let left = FLUSH_MS / TICK_MS;
  const timer = setInterval(() => --left === 0 && late.resolve(), TICK_MS);
  await Promise.race([work.catch(() => {}), late.promise]);
  clearInterval(timer);
}

export class Link {
  isUp = true;
  /** Told of each change in the connection. */
  onStatus: ((status: Status) => void) | undefined;
  readonly #library: Library;
  readonly #options: BrokerOptions;
  readonly #role: Role;
  readonly #inboxPrefix: string | undefined;
  readonly #listeners = new Listeners();
  readonly #waiting = new Set<() => void>();
  #connection: NatsConnection;
  #statuses: AsyncIterable<Status> | undefined;
  #maxPayload = 2 ** 20;
  /** Stands for the search for another broker. Unsetting it ends the search. */
  #search: object | undefined;
  #handover: Promise<void> | undefined;
  /** What is published during a handover, which must not overtake what the old broker still has. */
  #held: (() => void)[] | undefined;

  static async open(options: BrokerOptions, role: Role): Promise<Link> {
    const library = await loadLibrary();
    const borrowed = options.connection as NatsConnection | undefined; // the option's type cannot name it
    return new Link(library, borrowed ?? (await connect(library, options, role)), options, role);
  }

  constructor(library: Library, connection: NatsConnection, options: BrokerOptions, role: Role) {
    const theirPrefix = propertyOf(propertyOf(connection, 'options'), 'inboxPrefix');
    this.#library = library;
    this.#connection = connection;
    this.#options = options;
    this.#role = role;
    this.#inboxPrefix = typeof theirPrefix === 'string' ? theirPrefix : options.inboxPrefix;
    void this.#follow(connection);
  }

  async #follow(connection: NatsConnection): Promise<void> {
    this.#statuses = connection.status();
    for await (const status of this.#statuses) {
      if (connection !== this.#connection) return;
      if (status.type === 'disconnect' || status.type === 'close') this.#setUp(false);
      if (status.type === 'reconnect') this.#setUp(true);
      if (status.type === 'ldm' && !this.#search && !this.#options.connection)
        void this.#leaveBroker();
      // Such as a limit on subscriptions, whose error names none of them.
      if (status.type === 'error' && /maximum subscriptions/i.test(status.error.message))
        this.#listeners.refusal ??= status.error;
      if (status.type === 'close') this.#wake();
      this.onStatus?.(status);
    }
  }

  #setUp(isUp: boolean): void {
    this.isUp = isUp;
    this.#search = undefined;
    if (isUp) this.#wake();
  }

  #wake(): void {
    for (const wake of this.#waiting) wake();
  }

  /** A broker in lame duck mode will soon drop its clients, and reconnecting then would lose messages. */
  async #leaveBroker(): Promise<void> {
    const search = {};
    this.#search = search;
    await this.#handover;
    while (this.#search === search) {
      const next = await connect(this.#library, this.#options, this.#role, this.#connection).catch(
        () => undefined,
      );
      if (!next) await new Promise((resolve) => setTimeout(resolve, RETRY_MS).unref());
      else if (this.#search !== search) await next.close();
      else {
        this.#handover = this.#handOver(next).catch((error) =>
          this.onStatus?.({ type: 'error', error }),
        );
        return;
      }
    }
  }

  async #handOver(next: NatsConnection): Promise<void> {
    const old = this.#connection;
    await this.#listeners.moveTo(next, async (subscriptions) => {
      await confirmed(next.flush());
      await pause(SETTLE_MS);
      await this.#drain(subscriptions);
    });
    const held: (() => void)[] = [];
    this.#held = held;
    await this.flush();
    await pause(SETTLE_MS);
    this.#held = undefined;
    this.#connection = next;
    void this.#follow(next);
    void old.close();
    this.#setUp(true);
    for (const publish of held) publish();
  }

  /** Resolves when the link is closed for good, to the reason if there is one. */
  async closed(): Promise<unknown> {
    const connection = this.#connection;
    const reason = await connection.closed();
    return connection === this.#connection ? reason : this.closed();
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
    const options = { reply: reply ?? '', ...headers };
    if (!this.#held) return void this.#connection.publish(subject, data, options);
    const copy = Buffer.from(data); // a stream may use its buffer again
    this.#held.push(() => this.#connection.publish(subject, copy, options));
  }

  /** For a message that the next sweep makes up for if it is lost. */
  tell(subject: string, body: string, reply?: string, headers?: HeaderEntries): void {
    if (!this.isUp || this.#connection.isClosed() || this.#connection.isDraining()) return;
    if (fitsLine(subject, reply) && Buffer.byteLength(body) <= this.room(headers))
      this.publish(subject, body, reply, headers);
  }

  /** `onError` gets what `receive` throws, and the broker's refusal. */
  subscribe(
    subject: string,
    queue: string | undefined,
    receive: (message: Msg) => void,
    onError: (error: unknown) => void,
  ): void {
    this.#listeners.add(this.#connection, { subject, queue, receive, onError });
  }

  /** Rejects if the broker has refused any subscription so far. */
  async checkSubscriptions(): Promise<void> {
    await this.flush();
    await pause(0); // a status arrives later than the answer that follows it
    const cause = this.#listeners.refusal;
    if (cause)
      throw new TransportError(
        `The broker has refused a subscription: ${cause.message}. Check this user's permissions and limits.`,
        { cause },
      );
  }

  /** Resolves once the broker has all that was sent, or cannot be reached. */
  async flush(): Promise<void> {
    if (this.isUp && !this.#connection.isClosed()) await confirmed(this.#connection.flush());
  }

  /** Draining a subscription still delivers what the broker sent before it knew. */
  async #drain(subscriptions: readonly Subscription[]): Promise<void> {
    if (this.isUp) await confirmed(Promise.allSettled(subscriptions.map((one) => one.drain())));
    for (const subscription of subscriptions) subscription.unsubscribe();
  }

  /** Takes no further message of a queue group, once it has resolved. */
  async leaveGroups(): Promise<void> {
    if (this.#handover) await this.#handover;
    await this.#drain(this.#listeners.remove(({ queue }) => queue !== undefined));
  }

  async close(): Promise<void> {
    const stop = propertyOf(this.#statuses, 'stop'); // its type does not show this
    this.#search = undefined;
    if (this.#handover) await this.#handover;
    for (const subscription of this.#listeners.remove(() => true)) subscription.unsubscribe();
    await this.flush();
    this.onStatus = undefined;
    this.#search = undefined;
    if (typeof stop === 'function') stop.call(this.#statuses);
    if (!this.#options.connection) await this.#connection.close();
  }
}
