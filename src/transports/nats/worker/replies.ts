/** Sends what the endpoint returned. */

import { BadRequest } from '../../../core/errors/errors.js';
import { within } from '../../../core/values/promises.js';
import type { Encoded, EncodedItems, Endpoint } from '../../../endpoint/endpoint.types.js';
import { Failure } from '../../../endpoint/errors/problems.js';
import { Download, type DownloadInfo } from '../../../endpoint/output/download.js';
import { FIRST_ITEM_MS } from '../../../endpoint/output/items.js';
import { problemJson } from '../../../endpoint/output/json.js';
import type { Problem } from '../../../endpoint/wire-format.js';
import type { HeaderEntries, Link } from '../link.js';
import { ERROR, ERROR_CODE, WINDOW } from '../protocol.js';
import { idHeaders, type Job } from './job.js';

/** How long an answer waits for a connection that is down. */
const RECONNECT_MS = 10_000;

export const streamRefusal = (method: string): BadRequest =>
  new BadRequest(`${method} gives a stream, which only mcbain's own client can read over NATS`);

const problemFor = ({ problem, isFault }: Failure, job: Job): Problem =>
  (isFault && job.cutShort) || problem;

function errorHeaders({ status, detail, title }: Problem): HeaderEntries {
  const summary = (detail ?? title).slice(0, 200).replace(/[^ -~]+/g, ' ');
  return [
    [ERROR, summary.trim() || String(status)],
    [ERROR_CODE, String(status)],
  ];
}

export class Replies {
  readonly #link: Link;
  readonly #endpoint: Endpoint;
  /** The worker's own subject, to which the reader of a stream says what it has taken. */
  readonly #worker: string;

  constructor(link: Link, endpoint: Endpoint, worker: string) {
    this.#link = link;
    this.#endpoint = endpoint;
    this.#worker = worker;
  }

  /** It is a promise only for a stream, or while the connection is down. */
  send(job: Job, outcome: Encoded | Failure): Promise<void> | undefined {
    if (!this.#link.isUp)
      return this.#link.whenUp(RECONNECT_MS).then(() => this.#sendNow(job, outcome));
    return this.#sendNow(job, outcome);
  }

  #sendNow(job: Job, outcome: Encoded | Failure): Promise<void> | undefined {
    if (outcome instanceof Download) return this.#stream(job, outcome.chunks, outcome.info);
    if (outcome instanceof Failure) this.problem(job, problemFor(outcome, job));
    else if (typeof outcome === 'object') return this.#stream(job, outcome, undefined);
    else if (job.reply)
      this.#link.publish(
        job.reply,
        outcome ?? (job.caller ? '' : 'null'),
        undefined,
        job.replyHeaders(),
      );
    return undefined;
  }

  /** One that is too large for a message is sent without its particulars. */
  problem(job: Job, problem: Problem): void {
    if (!job.reply) return;
    const addressed = (own: HeaderEntries): [string, HeaderEntries | undefined] =>
      job.sent > 0 ? job.nextFrame('end', own) : [job.reply, own];
    let [subject, headers] = addressed([...errorHeaders(problem), ...(job.replyHeaders() ?? [])]);
    let body = problemJson(problem);
    if (Buffer.byteLength(body) > this.#link.room(headers)) {
      const { type, title, status, code, name } = problem;
      const detail = "The particulars of this error are over the broker's max_payload";
      [subject, headers] = addressed(errorHeaders({ ...problem, detail }));
      body = JSON.stringify({ type, title, status, code, name, detail });
    }
    if (job.sent > 0) job.sent++;
    this.#link.publish(subject, body, undefined, headers);
  }

  /** Each frame has its number in its subject, so that the caller notices one that is lost. */
  #frame(job: Job, type: string, body: string | Uint8Array, headers?: HeaderEntries): void {
    const [subject, all] = job.nextFrame(type, headers);
    job.sent++;
    this.#link.publish(subject, body, undefined, all);
  }

  /** Backpressure: resolves once the caller has room for another frame, or has gone. */
  async #awaitRoom(job: Job): Promise<void> {
    while (job.sent - job.taken > WINDOW && !job.isAborted && !job.isInterrupted)
      await new Promise<void>((resolve) => {
        job.wake = resolve;
      });
    if (!this.#link.isUp) await this.#link.whenUp(RECONNECT_MS);
  }

  async #item(job: Job, item: string | Uint8Array, id: string | undefined): Promise<void> {
    const headers = idHeaders(id);
    job.isStream = typeof item === 'string';
    if (typeof item === 'string') {
      this.#frame(job, item === '' ? 'position' : 'json', item, headers);
      return this.#awaitRoom(job);
    }
    for (let at = 0; at < item.length && !job.isAborted;) {
      const chunk = item.subarray(at, at + this.#link.room(job.nextFrame('bytes', headers)[1]));
      at += chunk.length;
      // A caller who resumed from the id of an earlier part would miss the rest.
      this.#frame(job, 'bytes', chunk, at < item.length ? undefined : headers);
      await this.#awaitRoom(job);
    }
  }

  async #stream(job: Job, items: EncodedItems, info: DownloadInfo | undefined): Promise<void> {
    let problem: Problem | undefined;
    job.clearDeadline();
    try {
      problem = job.caller
        ? await this.#sendItems(job, items, info)
        : this.#endpoint.explain(streamRefusal(job.method), job).problem;
    } finally {
      await items.return(); // rolls back before the caller is told
    }
    if (problem) this.problem(job, problem);
    else if (!job.isAborted) this.#frame(job, 'end', '', job.replyHeaders());
  }

  /** Resolves to the problem that ended the stream, if one did. */
  async #sendItems(
    job: Job,
    items: EncodedItems,
    info: DownloadInfo | undefined,
  ): Promise<Problem | undefined> {
    const first = items.next();
    const early = await within(FIRST_ITEM_MS, first);
    if (early?.value instanceof Failure) return problemFor(early.value, job);
    const ids = job.takesIds || undefined;
    this.#frame(
      job,
      'open',
      JSON.stringify({ worker: this.#worker, info, ids }),
      job.replyHeaders(),
    );
    for (let step = await first; !step.done; step = await items.next()) {
      if (step.value instanceof Failure) return problemFor(step.value, job);
      await this.#item(job, step.value, step.id);
      if (job.isAborted) break;
    }
    return job.cutShort;
  }
}
