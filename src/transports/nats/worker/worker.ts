/** Takes calls from a queue group, and passes each to the endpoint. */

import type { Msg } from '@nats-io/transport-node';
import { McBainError, NotFound } from '../../../core/errors/errors.js';
import { endpointOf } from '../../../endpoint/endpoint.js';
import type { Backend, Encoded, Endpoint } from '../../../endpoint/endpoint.types.js';
import type { Failure } from '../../../endpoint/errors/problems.js';
import { reportFault } from '../../../endpoint/errors/reporting.js';
import { chunksOf, Download } from '../../../endpoint/output/download.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Link } from '../link.js';
import { type Subjects, SWEEP_MS, WITH_INTERNAL } from '../protocol.js';
import { Callers } from './callers.js';
import { Job } from './job.js';
import type { WorkerOptions } from './options.js';
import { JobQueue } from './queue.js';
import { Replies, streamRefusal } from './replies.js';
import { subjectsToServe } from './subscriptions.js';

const overloaded = (): Error =>
  new McBainError('The worker has too many calls. This one has not run.', {
    status: 503,
    code: 'ServiceUnavailable',
  });

export class Worker {
  readonly id: string;
  readonly #link: Link;
  readonly #subjects: Subjects;
  readonly #backend: Backend;
  readonly #endpoint: Endpoint;
  readonly #options: WorkerOptions;
  readonly #callers: Callers;
  readonly #queue: JobQueue<Job>;
  readonly #replies: Replies;
  /** The name of each method on offer, by its subject. */
  readonly #names = new Map<string, string>();
  readonly #streams = new Set<string>();
  readonly #sweeper: NodeJS.Timeout;

  constructor(
    link: Link,
    subjects: Subjects,
    backend: Backend,
    endpoint: Endpoint,
    options: WorkerOptions,
  ) {
    const { concurrency = 256, backlog = 1000 } = options;
    this.id = crypto.randomUUID().replaceAll('-', '');
    const own = `${subjects.control}.worker.${this.id}`;
    this.#link = link;
    this.#subjects = subjects;
    this.#backend = backend;
    this.#endpoint = endpoint;
    this.#options = options;
    this.#callers = new Callers(link, own);
    this.#replies = new Replies(link, endpoint, own);
    this.#queue = new JobQueue({
      concurrency,
      backlog,
      run: (job) => void this.#run(job, true),
      drop: (job) => void this.#run(job, false),
    });
    for (const { fullName, stream } of allMethods(endpoint.manifest())) {
      this.#names.set(subjects.of(fullName, endpoint.outline.separator), fullName);
      if (stream) this.#streams.add(fullName);
    }
    link.subscribe(`${own}.>`, undefined, (message) => this.#callers.receive(message), this.report);
    link.subscribe(
      `${subjects.control}.cancel`,
      undefined,
      (message) => this.#callers.cancel(message),
      this.report,
    );
    link.subscribe(
      `${subjects.control}.find`,
      undefined,
      (message) => this.#callers.claim(message),
      this.report,
    );
    for (const subject of subjectsToServe(subjects, backend.outline, endpoint.outline))
      this.#join(subject, (message) => this.#receive(message));
    this.#join(
      `${subjects.control}.manifest`,
      (message) => void this.#answer(message, () => this.#manifest(message)),
    );
    this.#join(`${subjects.control}.missing`, (message) => this.#explainMissing(message));
    this.#sweeper = setInterval(() => this.#callers.sweep(), SWEEP_MS).unref();
  }

  readonly report = (error: unknown): void => reportFault(this.#options, error, undefined);

  readonly #giveUp = (job: Job): void => this.#queue.giveUp(job);

  #join(subject: string, receive: (message: Msg) => void): void {
    this.#link.subscribe(subject, this.#subjects.root, receive, this.report);
  }

  #receive(message: Msg): void {
    const { subject } = message;
    const name =
      this.#names.get(subject) ?? this.#subjects.nameAt(subject, this.#endpoint.outline.separator);
    const job = new Job(name, message, this.#link, this.#options);
    try {
      job.readHeaders(message);
      if (!job.caller && this.#streams.has(name)) throw streamRefusal(name);
      if (!this.#queue.makeRoomFor(job)) throw overloaded();
    } catch (error) {
      job.clearDeadline();
      this.#replies.problem(job, this.#endpoint.refuse(name, error, job).problem);
      return;
    }
    this.#callers.add(job);
    job.slot = this.#endpoint.shutdown.enter(job);
    job.onGiveUp = this.#giveUp;
    this.#queue.add(job);
  }

  /** A job that has no turn is only answered. Never rejects. */
  async #run(job: Job, hasTurn: boolean): Promise<void> {
    // Lets the caller hear who has its call, before a method that may keep the process busy.
    await undefined;
    try {
      const outcome =
        job.isAborted || !hasTurn
          ? this.#endpoint.refuse(job.method, job.isAborted ? job.signal.reason : overloaded(), job)
          : await this.#endpoint.invoke(job);
      const sending = this.#replies.send(job, outcome);
      if (sending) await sending;
    } catch (error) {
      job.onFault(error);
    }
    job.clearDeadline();
    this.#callers.remove(job);
    if (hasTurn) this.#queue.finish();
    this.#endpoint.shutdown.leave(job.slot);
  }

  /** Answers a message that is no call. Never rejects. */
  async #answer(message: Msg, outcomeOf: (job: Job) => Encoded | Failure): Promise<void> {
    const job = new Job('The manifest', message, this.#link, this.#options);
    let outcome: Encoded | Failure;
    try {
      outcome = outcomeOf(job);
    } catch (error) {
      outcome = this.#endpoint.explain(error, job);
    }
    this.#callers.add(job);
    try {
      await this.#replies.send(job, outcome);
    } catch (error) {
      this.report(error);
    }
    this.#callers.remove(job);
  }

  /** The API that all the workers serve together, whatever this one's `only`. It only describes, and takes no call. */
  #whole(internal: boolean | undefined): Endpoint {
    const hidesNames = this.#options.docs === false;
    return endpointOf(this.#backend, { transport: 'nats', isTrusted: true, hidesNames, internal });
  }

  /** A large one goes in several messages. */
  #manifest(message: Msg): Encoded {
    if (this.#options.docs === false) throw new NotFound('This API does not describe itself');
    const isAsked = message.string() === JSON.stringify(WITH_INTERNAL);
    const json = JSON.stringify(this.#whole(this.#options.internal && isAsked).manifest());
    if (Buffer.byteLength(json) <= this.#link.room()) return json;
    return new Download({ kind: 'bytes', type: '' }, chunksOf(Buffer.from(json)));
  }

  /** Nobody subscribes to the subject in the body. Either its name is wrong, or its workers are down. */
  #explainMissing(message: Msg): void {
    const name = this.#subjects.nameAt(
      message.string().slice(0, 4096),
      this.#endpoint.outline.separator,
    );
    void this.#answer(message, (job) => {
      const { internal } = this.#options;
      const method = this.#backend.method(name);
      if (method && (internal || !method.internal)) return undefined;
      return this.#endpoint.refuse(name, this.#whole(internal).missing(name), job);
    });
  }

  /** Graceful shutdown: leaves the group, and finishes the calls that it has. Resolves to the number that it cut off. */
  async drain(): Promise<number> {
    const left = this.#link.leaveGroups();
    const cut = await this.#endpoint.drain({ until: left });
    await left;
    clearInterval(this.#sweeper);
    return cut;
  }
}
