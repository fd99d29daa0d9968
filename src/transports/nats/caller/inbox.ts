/** One subscription for all the replies to a caller, which is far faster than the library's `request`. */

import type { Msg, Status } from '@nats-io/transport-node';
import { messageOf } from '../../../core/errors/thrown.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import { TransportError } from '../../client/transport-error.js';
import { hasNoResponders } from '../headers.js';
import type { HeaderEntries, Link } from '../link.js';
import { type Holding, OWN_INBOX, REPLY, SUBJECT, type Subjects, SWEEP_MS } from '../protocol.js';
import { Liveness } from './liveness.js';
import type { Pending } from './pending.types.js';

const lostError = ({ subject }: Pending): TransportError =>
  new TransportError(
    `The worker that had ${subject} has gone, or the connection to it. The call may have run.`,
  );

export class Inbox {
  readonly link: Link;
  readonly subjects: Subjects;
  isClosed = false;
  readonly #closed = new AbortController();
  readonly #subject: string;
  readonly #calls = new Map<string, Pending>();
  readonly #liveness = new Liveness();
  readonly #sweeper: NodeJS.Timeout;
  #lastId = 0;
  /** Whether a worker has reached this inbox by its name, as one in another account cannot. */
  #isReachable = false;

  constructor(link: Link, subjects: Subjects) {
    this.link = link;
    this.subjects = subjects;
    this.#subject = link.newInbox() + OWN_INBOX;
    const onError = (cause: unknown): void => this.#failAll('A reply could not be read', cause);
    link.subscribe(`${this.#subject}.>`, undefined, (message) => this.#receive(message), onError);
    link.onStatus = (status) => this.#noteStatus(status);
    this.#sweeper = setInterval(() => this.#sweep(), SWEEP_MS).unref();
  }

  /** Aborts once no call can be sent any more. */
  get closed(): AbortSignal {
    return this.#closed.signal;
  }

  send(
    subject: string,
    body: string,
    headers: HeaderEntries | undefined,
    onMessage: Pending['onMessage'],
    onFailure: Pending['onFailure'],
  ): Pending {
    const id = (++this.#lastId).toString(36);
    const heard = this.#liveness.sweeps;
    const call = {
      id,
      subject,
      heard,
      holder: undefined,
      received: 0,
      taken: 0,
      onMessage,
      onFailure,
    };
    const reply = `${this.#subject}.${id}`;
    try {
      this.link.publish(subject, body, reply, this.#withReply(reply, body, headers));
    } catch (cause) {
      throw new TransportError(`The call was not sent: ${messageOf(cause)}`, { cause });
    }
    this.#calls.set(id, call);
    return call;
  }

  /** A header makes a call dearer, so it is sent only while it may be needed, and if it fits. */
  #withReply(reply: string, body: string, headers?: HeaderEntries): HeaderEntries | undefined {
    if (this.#isReachable) return headers;
    const all: HeaderEntries = [...(headers ?? []), [REPLY, reply]];
    return Buffer.byteLength(body) <= this.link.room(all) ? all : headers;
  }

  /** Aborts the call on its worker, and tells its caller `error`. It does nothing once the call is over. */
  giveUp(call: Pending, error: unknown): void {
    if (!this.#calls.delete(call.id)) return;
    this.#cancel(call.id, call.holder);
    call.onFailure(error);
  }

  /** Lets the worker send further frames. */
  sayTaken({ id, holder, taken }: Pending): void {
    if (holder) this.link.tell(`${holder}.taken`, `${this.#subject}.${id} ${taken}`);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.#sweeper);
    this.#end('The client was closed');
    await this.link.close();
  }

  /** Until its holder is known, every worker of the API is told. */
  #cancel(id: string, holder: string | undefined): void {
    this.link.tell(`${holder ?? this.subjects.control}.cancel`, `${this.#subject}.${id}`);
  }

  #end(message: string): void {
    this.#failAll(message, undefined);
    this.#closed.abort(new TransportError(message));
  }

  /** With a `subject`, the broker has refused it, as a proxy would with a 403. */
  #failAll(message: string, cause: unknown, subject?: unknown): void {
    const responseStatus = subject === undefined ? undefined : 403;
    for (const call of [...this.#calls.values()])
      if (subject === undefined || call.subject === subject)
        this.giveUp(call, new TransportError(message, { cause, responseStatus }));
  }

  #receive(message: Msg): void {
    const rest = message.headers?.get(SUBJECT) || message.subject.slice(this.#subject.length + 1);
    const call = this.#calls.get(rest);
    if (call) {
      this.#calls.delete(rest);
      call.onMessage(message, undefined);
      return;
    }
    const [id = '', number, type = ''] = rest.split('.');
    // The id of a call has no capitals, so it cannot be taken for these.
    if (id === 'HOLDING') this.#isReachable = true;
    if (id === 'HOLDING' || id === 'FOUND') {
      if (!hasNoResponders(message)) this.#noteHolding(message.json());
    } else if (id !== 'PROBED')
      this.#receiveFrame(this.#calls.get(id), Number(number), type, message);
    else if (hasNoResponders(message))
      this.#liveness.noteLoss(`${this.subjects.control}.worker.${type}`);
    else this.#noteHolding(message.json(), Number(number));
  }

  #receiveFrame(call: Pending | undefined, number: number, type: string, message: Msg): void {
    // A frame may arrive twice while the link moves to another broker.
    if (!call || number < call.received) return;
    if (number !== call.received++) {
      this.giveUp(call, lostError(call));
      return;
    }
    call.heard = this.#liveness.sweeps;
    if (type === 'open') {
      call.holder = message.json<Holding>().worker;
      this.#liveness.noteWorker(call.holder);
    }
    if (type === 'end') this.#calls.delete(call.id);
    call.onMessage(message, type);
  }

  #noteHolding({ worker, calls }: Holding, probedAt?: number): void {
    this.#liveness.noteWorker(worker, probedAt);
    for (const [id, sent] of Object.entries(calls)) {
      const call = this.#calls.get(id);
      // Each of these makes up for a message that was lost while one side was reconnecting.
      if (!call) this.#cancel(id, worker);
      else if (sent > call.received) this.giveUp(call, lostError(call));
      else if (sent > 0) this.sayTaken(call);
      if (call) Object.assign(call, { holder: worker, heard: this.#liveness.sweeps });
    }
  }

  #noteStatus(status: Status): void {
    if (status.type === 'disconnect') this.#liveness.noteLoss();
    if (status.type === 'close') this.#end('The connection to the broker has closed');
    const refused = status.type === 'error' && propertyOf(status.error, 'subject');
    if (status.type === 'error' && refused)
      this.#failAll(status.error.message, status.error, refused);
  }

  #sweep(): void {
    const { lost, toProbe } = this.#liveness.sweep(this.#calls.values(), this.link.isUp);
    for (const call of lost) this.giveUp(call, lostError(call));
    if (!this.#isReachable)
      for (const { id, holder } of this.#calls.values())
        if (!holder)
          this.link.tell(
            `${this.subjects.control}.find`,
            `${this.#subject}.${id}`,
            `${this.#subject}.FOUND`,
          );
    for (const worker of toProbe) {
      const id = worker.slice(worker.lastIndexOf('.') + 1);
      this.link.tell(
        `${worker}.probe`,
        this.#subject,
        `${this.#subject}.PROBED.${this.#liveness.sweeps}.${id}`,
      );
    }
  }
}
