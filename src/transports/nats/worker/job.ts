/** A message as the endpoint sees it. */

import type { Msg } from '@nats-io/transport-node';
import { ActiveResponse, toHeaders } from '../../../core/call/headers.js';
import { REQUEST_ID, requestIdFrom } from '../../../core/call/request-id.js';
import type { CallResponse } from '../../../core/declare/call.types.js';
import { BadRequest, NotFound } from '../../../core/errors/errors.js';
import type { InFlight } from '../../../core/lifecycle/shutdown.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import type { LogOption } from '../../../endpoint/call-info.js';
import { contextFrom } from '../../../endpoint/context.js';
import type { Input, Invocation } from '../../../endpoint/endpoint.types.js';
import { reportFault } from '../../../endpoint/errors/reporting.js';
import { DEFAULT_NESTING, parseJsonBody } from '../../../endpoint/input/parse-json.js';
import { inputOfUpload } from '../../../endpoint/input/uploads.js';
import { readQuestion } from '../../../endpoint/question.js';
import { DRY_RUN, EVENT_ID, EXIT_CODE, IDS, type Problem } from '../../../endpoint/wire-format.js';
import { fromNative } from '../../../manifest/values/from-native.js';
import { readBoolean } from '../../../manifest/values/scalars.js';
import { headerEntriesOf } from '../headers.js';
import { fitsLine, type HeaderEntries, type Link } from '../link.js';
import {
  CALL_ID,
  COMPLETE,
  OWN_INBOX,
  REPLY,
  RESERVED_HEADER,
  STATUS,
  SUBJECT,
  TAKES_STATUS,
  TIMEOUT,
  UPLOAD,
  WANTS_NATIVE,
} from '../protocol.js';
import type { NatsRequest, WorkerOptions } from './options.js';

const TIMED_OUT: Problem = {
  type: 'about:blank',
  title: 'Gateway Timeout',
  status: 504,
  detail: 'The time that the caller allowed has run out',
  code: 'TransportError',
  name: 'McBainError',
};

function uploadOf(bytes: Uint8Array): Input {
  const upload = parseJsonBody(bytes, DEFAULT_NESTING + 1);
  let files: unknown;
  try {
    files = fromNative(propertyOf(upload, 'files'));
  } catch {} // they then do not match their paths
  return inputOfUpload(upload, files);
}

/** A worker sends a caller's inbox twice in one line, which the broker limits. */
const MAX_OWN_REPLY_BYTES = 900;

/** The inbox in a reply subject of mcbain's own caller, or empty for any other. */
function inboxOf(reply: string): string {
  const inbox = reply.slice(0, reply.lastIndexOf('.'));
  return inbox.endsWith(OWN_INBOX) && Buffer.byteLength(reply) <= MAX_OWN_REPLY_BYTES ? inbox : '';
}

export const idHeaders = (id: string | undefined): HeaderEntries | undefined =>
  id === undefined ? undefined : [[EVENT_ID, id]];

export class Job implements Invocation, InFlight {
  readonly method: string;
  /** Empty if there is none, or if it is too long to answer. */
  readonly reply: string;
  /** The caller's name for this call, which is the subject of the reply as the caller gave it. */
  readonly address: string;
  /** The inbox of mcbain's own caller, or empty for any other. */
  readonly caller: string;
  readonly isOwnClient: boolean;
  readonly takesBytes: boolean;
  readonly size: number;
  input: Input;
  headers: Headers | undefined;
  dryRun = false;
  takesStatus = false;
  takesIds = false;
  isNative = false;
  completing: Invocation['completing'];
  /** What the caller is told, once the call has been aborted at its deadline. */
  cutShort: Problem | undefined;
  isAborted = false;
  isInterrupted = false;
  /** Whether it is sending items, and not the bytes of a download. */
  isStream = false;
  /** Its place among the work that a shutdown waits for. */
  slot = 0;
  /** The frames of a stream that have been sent, and how many of those the caller has taken. */
  sent = 0;
  taken = 0;
  /** Ends a wait for the caller to take more. */
  wake: (() => void) | undefined;
  /** Told when the caller gives up, or its time runs out, before anything was sent. */
  onGiveUp: ((job: Job) => void) | undefined;
  readonly #link: Link;
  readonly #options: WorkerOptions;
  #id: string | undefined;
  #controller: AbortController | undefined;
  #response: CallResponse | undefined;
  #exitCode: number | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(method: string, message: Msg, link: Link, options: WorkerOptions) {
    const { reply = '', data } = message;
    const entries = headerEntriesOf(message);
    const others = entries?.filter(([name]) => name !== REPLY && name !== CALL_ID);
    const callId = entries?.find(([name]) => name === CALL_ID)?.[1].trim();
    if (callId) this.#id = requestIdFrom(callId);
    const original = entries?.find(([name]) => name === REPLY)?.[1].trim();
    this.method = method;
    this.headers = others?.length ? toHeaders(others) : undefined;
    this.reply = fitsLine(reply) ? reply : '';
    this.address = original && this.reply && !inboxOf(reply) ? original : this.reply;
    this.caller = inboxOf(this.address);
    this.isOwnClient = this.caller !== '';
    this.takesBytes = this.isOwnClient;
    this.size = data.length;
    this.input = { format: 'bytes', bytes: data };
    this.#link = link;
    this.#options = options;
  }

  /** Whether the broker has replaced the subject of the reply, as it does between accounts. */
  get isRelayed(): boolean {
    return this.address !== this.reply;
  }

  /** It is made on first use. */
  get id(): string {
    this.#id ??= requestIdFrom(this.headers?.get(REQUEST_ID));
    return this.#id;
  }

  get hasDeadline(): boolean {
    return this.#timer !== undefined;
  }

  /** The subject and the headers that take the next frame to the caller. */
  nextFrame(type: string, headers?: HeaderEntries): [string, HeaderEntries | undefined] {
    const subject = `${this.address}.${this.sent}.${type}`;
    if (!this.isRelayed) return [subject, headers];
    return [this.reply, [[SUBJECT, subject.slice(this.caller.length + 1)], ...(headers ?? [])]];
  }

  /** Throws a `BadRequest` if one of mcbain's headers is malformed. */
  readHeaders(message: Msg): void {
    const { headers } = this;
    if (!headers) return;
    this.dryRun = readBoolean(headers.get(DRY_RUN) ?? 'false') !== false;
    this.takesStatus = headers.has(TAKES_STATUS);
    this.takesIds = headers.has(IDS);
    // A gateway adds those headers, so they are not among the caller's.
    if (this.takesStatus || this.takesIds)
      this.headers = toHeaders(
        [...headers].filter(([name]) => name !== TAKES_STATUS && name !== IDS),
      );
    this.isNative = headers.has(WANTS_NATIVE);
    if (headers.has(UPLOAD)) this.input = uploadOf(message.data);
    if (headers.has(COMPLETE)) this.#readQuestion(message.data);
    const timeout = headers.get(TIMEOUT);
    if (timeout === null) return;
    if (!/^\d{1,9}$/.test(timeout))
      throw new BadRequest(`${TIMEOUT} must be a whole number of milliseconds`);
    this.#timer = setTimeout(() => this.abort(TIMED_OUT), Number(timeout));
  }

  #readQuestion(bytes: Uint8Array): void {
    if (this.#options.docs === false) throw new NotFound('This API does not describe itself');
    const { keys, word, params } = readQuestion(parseJsonBody(bytes, undefined));
    this.completing = { keys, word };
    this.input = { format: 'json', params };
  }

  /** The deadline is for a result, or for the start of a stream. */
  clearDeadline(): void {
    if (this.#timer) clearTimeout(this.#timer);
  }

  /** It is made on first use, which is costly. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  /** Without a `problem`, it is the caller who has given up. */
  abort(problem?: Problem): void {
    if (this.isAborted) return;
    this.isAborted = true;
    this.cutShort = problem;
    this.#controller ??= new AbortController();
    this.#controller.abort(
      new DOMException(problem?.detail ?? 'The caller has gone', 'AbortError'),
    );
    this.wake?.();
    if (this.sent === 0) this.onGiveUp?.(this);
  }

  /** A shutdown aborts the call itself. This ends the wait for a caller who reads slowly. */
  interrupt(): void {
    this.isInterrupted = true;
    this.wake?.();
  }

  get response(): CallResponse {
    this.#response ??= new ActiveResponse();
    return this.#response;
  }

  get status(): number | undefined {
    return this.#response?.status;
  }

  /** What the method has set, and the id if it is sent back, as headers of the reply. */
  replyHeaders(): HeaderEntries | undefined {
    const { requestId } = this.#options;
    if (!this.#response && this.#exitCode === undefined && !requestId) return undefined;
    const own = [...this.response.headers].filter(([name]) => !RESERVED_HEADER.test(name));
    if (requestId && !this.response.headers.has(REQUEST_ID)) own.push([REQUEST_ID, this.id]);
    if (this.response.status) own.push([STATUS, String(this.response.status)]);
    if (this.#exitCode !== undefined) own.push([EXIT_CODE, String(this.#exitCode)]);
    return own.length > 0 ? own : undefined;
  }

  checkJson(json: string, id?: string): void {
    const headers = idHeaders(id) ?? (this.sent > 0 ? undefined : this.replyHeaders());
    this.#link.checkSize(
      'The result',
      500,
      json,
      this.isRelayed ? this.nextFrame('json', headers)[1] : headers,
    );
  }

  setExitCode(code: number): void {
    this.#exitCode = code;
  }

  get #request(): NatsRequest {
    return { id: this.id, method: this.method, headers: toHeaders(this.headers) };
  }

  context(): unknown {
    const { context } = this.#options;
    return context && contextFrom(context, this.#request);
  }

  get serverLog(): LogOption | undefined {
    return this.#options.log;
  }

  onFault(error: unknown): void {
    reportFault(this.#options, error, this.#request);
  }
}
