/**
 * The calls in flight, by caller. NATS does not tell a caller which worker got its call, or that
 * this worker has died. So a worker tells each of its callers what it holds: at their first call
 * in any second, once a second after that, and when asked. A caller in another account is
 * told only when it asks, or of a stream, since its call may be allowed no more than one reply.
 */

import type { Msg } from '@nats-io/transport-node';
import { hasNoResponders } from '../headers.js';
import type { Link } from '../link.js';
import { type Holding, SUBJECT } from '../protocol.js';
import type { Job } from './job.js';

/** A caller that was missing at so many sweeps in a row has died, and is not just reconnecting. */
const MISSED_SWEEPS = 3;
/** The broker does not say that a caller in another account has gone, so its silence must show that. */
const SILENT_SWEEPS = 10;

interface Caller {
  /** By the subject of the reply. A caller that is not mcbain's may use one subject twice. */
  readonly jobs: Map<string | Job, Job>;
  readonly isRelayed: boolean;
  missed: number;
  isMissing: boolean;
}

export class Callers {
  readonly #link: Link;
  readonly #worker: string;
  readonly #byInbox = new Map<string, Caller>();

  /** `worker` is the subject under which this worker takes messages about its calls. */
  constructor(link: Link, worker: string) {
    this.#link = link;
    this.#worker = worker;
  }

  add(job: Job): void {
    const known = this.#byInbox.get(job.caller);
    const caller = known ?? {
      jobs: new Map(),
      isRelayed: job.isRelayed,
      missed: 0,
      isMissing: false,
    };
    caller.jobs.set(job.caller ? job.address : job, job);
    if (known) return;
    this.#byInbox.set(job.caller, caller);
    if (job.caller && !job.isRelayed)
      this.#link.tell(`${job.caller}.HOLDING`, this.#holding(job.caller));
  }

  remove(job: Job): void {
    this.#byInbox.get(job.caller)?.jobs.delete(job.caller ? job.address : job);
  }

  sweep(): void {
    for (const [inbox, caller] of this.#byInbox) {
      caller.missed = caller.isMissing ? caller.missed + 1 : 0;
      caller.isMissing = false;
      if (caller.jobs.size === 0) this.#byInbox.delete(inbox);
      else if (caller.missed >= (caller.isRelayed ? SILENT_SWEEPS : MISSED_SWEEPS))
        for (const job of caller.jobs.values()) job.abort();
      else if (inbox) this.#remind(inbox, caller);
    }
  }

  #remind(inbox: string, caller: Caller): void {
    if (!caller.isRelayed) {
      // Only the broker replies to this, and only if the caller is not there.
      this.#link.tell(`${inbox}.HOLDING`, this.#holding(inbox), `${this.#worker}.gone.${inbox}`);
      return;
    }
    // Each stream has a way of its own to the caller, who answers with what it has taken.
    for (const job of caller.jobs.values()) {
      if (job.sent === 0) continue;
      caller.isMissing = true;
      this.#link.tell(job.reply, this.#holding(inbox, [job]), undefined, [[SUBJECT, 'FOUND']]);
    }
  }

  /** Answers a caller who asks every worker for a call, if this one has it. */
  claim(message: Msg): void {
    const job = this.#find(message.string());
    if (job && message.reply) this.#link.tell(message.reply, this.#holding(job.caller, [job]));
  }

  /** Takes a message to this worker's own subject. */
  receive(message: Msg): void {
    const [, verb, inbox = ''] =
      /^\.(\w+)\.?(.*)/.exec(message.subject.slice(this.#worker.length)) ?? [];
    const caller = this.#byInbox.get(inbox);
    if (verb === 'gone' && caller && hasNoResponders(message)) caller.isMissing = true;
    else if (verb === 'probe' && message.reply)
      this.#link.tell(message.reply, this.#holding(message.string()));
    else if (verb === 'cancel') this.cancel(message);
    else if (verb === 'taken') this.#noteTaken(message.string());
  }

  cancel(message: Msg): void {
    this.#find(message.string())?.abort();
  }

  #noteTaken(text: string): void {
    const [reply = '', count] = text.split(' ');
    const job = this.#find(reply);
    const caller = job && this.#byInbox.get(job.caller);
    if (caller?.isRelayed) caller.isMissing = false;
    if (!job || !(Number(count) > job.taken)) return;
    job.taken = Number(count);
    job.wake?.();
  }

  #find(reply: string): Job | undefined {
    return this.#byInbox.get(reply.slice(0, reply.lastIndexOf('.')))?.jobs.get(reply);
  }

  #holding(inbox: string, only?: readonly Job[]): string {
    const jobs = only ?? (inbox ? [...(this.#byInbox.get(inbox)?.jobs.values() ?? [])] : []);
    const calls = Object.fromEntries(
      jobs.map(({ address, sent }) => [address.slice(inbox.length + 1), sent]),
    );
    return JSON.stringify({ worker: this.#worker, calls } satisfies Holding);
  }
}
