/** One call over NATS. Whether to repeat it is decided in client/retry.ts. */

import type { Msg, MsgHdrs } from '@nats-io/transport-node';
import { LAST_EVENT_ID } from '../../../core/values/event-ids.js';
import { type DownloadInfo, RELAYED } from '../../../endpoint/output/download.js';
import { abortReason, notRunErrors, wholeBytesOf } from '../../client/answer.js';
import { TransportError } from '../../client/transport-error.js';
import { hasNoResponders } from '../headers.js';
import type { HeaderEntries } from '../link.js';
import type { Inbox } from './inbox.js';
import { bodyOf, headersOf, type Sending } from './message.js';
import { readReply } from './reply.js';
import { Frames } from './stream.js';

export interface RequestOptions extends Sending {
  readonly signal?: AbortSignal | undefined;
  /** Gives any result that is bytes as a stream of them, which needs no memory. */
  readonly streamsBytes?: boolean | undefined;
  /** Gets those of the reply, or of the start and the end of a stream. */
  readonly onHeaders?: ((headers: MsgHdrs) => void) | undefined;
  /** Gets a worker's reply, or the message that starts its stream. */
  readonly onReply?: ((message: Msg) => void) | undefined;
}

/** How long a call waits for a connection that is down, as in a failover. */
const RECONNECT_MS = 2000;

const NO_WORKER = Symbol('no worker');

function notSent(message: string, status = 502): TransportError {
  const error = new TransportError(message, { status });
  notRunErrors.add(error);
  return error;
}

function exchange(
  inbox: Inbox,
  subject: string,
  body: string,
  headers: HeaderEntries | undefined,
  options: RequestOptions,
): Promise<unknown> {
  const { signal, timeout, native } = options;
  return new Promise((resolve, reject) => {
    let frames: Frames | undefined;
    const abort = (): void => {
      inbox.giveUp(call, abortReason(signal));
      frames?.fail(abortReason(signal), true);
    };
    const release = (): void => signal?.removeEventListener('abort', abort);

    function open(message: Msg): unknown {
      const { info, ids } = message.json<{ info?: DownloadInfo; ids?: true }>();
      if (options.onId && !ids && headers?.some(([name]) => name === LAST_EVENT_ID))
        throw new TransportError(`The worker of ${subject} has no ids, so it cannot resume`, {
          status: 501,
        });
      frames = new Frames(options.onId);
      const items = frames.items(inbox, call, native, release);
      if (info && info.kind !== 'stream' && !options.streamsBytes) return wholeBytesOf(items, info);
      return info ? Object.assign(items, { [RELAYED]: info }) : items;
    }
    function onMessage(message: Msg, frame: string | undefined): void {
      if (timer) clearTimeout(timer);
      try {
        if (!frame) release();
        if (message.headers) options.onHeaders?.(message.headers);
        if (!frames && !hasNoResponders(message)) options.onReply?.(message);
        if (frames && frame) frames.add(message, frame);
        else if (frame) resolve(open(message));
        else resolve(hasNoResponders(message) ? NO_WORKER : readReply(message, subject, native));
      } catch (error) {
        inbox.giveUp(call, error);
        onFailure(error);
      }
    }
    function onFailure(error: unknown): void {
      if (timer) clearTimeout(timer);
      release();
      if (frames) frames.fail(error, false);
      else reject(error);
    }

    const late = (): void =>
      inbox.giveUp(
        call,
        new TransportError(`${subject} did not answer in ${timeout} ms`, { status: 504 }),
      );
    const call = inbox.send(subject, body, headers, onMessage, onFailure);
    const timer = timeout && timeout < 2 ** 31 ? setTimeout(late, timeout) : undefined;
    signal?.addEventListener('abort', abort);
  });
}

/** Any worker can tell a wrong name from a method whose workers are down. */
async function explainNoWorker(
  inbox: Inbox,
  subject: string,
  { signal, timeout }: RequestOptions,
): Promise<never> {
  const { root, control } = inbox.subjects;
  if (subject.startsWith(`${root}.`))
    await exchange(inbox, `${control}.missing`, subject, undefined, { signal, timeout });
  const what = subject.startsWith(`${root}.`) ? subject : root;
  throw notSent(`No worker serves ${what}. Start one with mcbain work.`, 503);
}

export async function request(
  inbox: Inbox,
  subject: string,
  params: unknown,
  options: RequestOptions,
): Promise<unknown> {
  const { link } = inbox;
  const written = bodyOf(params);
  const body = typeof written === 'string' ? written : await written;
  const headers = headersOf(options, body !== written);
  if (!link.isUp) await link.whenUp(Math.min(options.timeout || RECONNECT_MS, RECONNECT_MS));
  if (options.signal?.aborted) throw abortReason(options.signal);
  if (inbox.isClosed) throw new TransportError('The client has been closed');
  if (!link.isUp) throw notSent('The broker cannot be reached, so the call was not sent');
  link.checkSize('The request', 413, body, headers);
  const result = await exchange(inbox, subject, body, headers, options);
  return result === NO_WORKER ? explainNoWorker(inbox, subject, options) : result;
}
