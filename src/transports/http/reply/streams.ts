/** A stream or a download, as an HTTP reply. */

import { LAST_EVENT_ID } from '../../../core/values/event-ids.js';
import { withClose } from '../../../core/values/generators.js';
import { within } from '../../../core/values/promises.js';
import type { EncodedItems, Step } from '../../../endpoint/endpoint.types.js';
import { Failure } from '../../../endpoint/errors/problems.js';
import type { DownloadInfo } from '../../../endpoint/output/download.js';
import { FIRST_ITEM_MS } from '../../../endpoint/output/items.js';
import { EVENT_ID, EVENTS_TYPE, IDS, type Problem } from '../../../endpoint/wire-format.js';
import type { Exchange, Framing, Reply } from '../exchange.types.js';
import { asksForIds } from '../stream-negotiation.js';
import { BrokenDownload, downloadHeaders } from './download.js';
import { EVENTS, framingFor } from './framing.js';
import { HEARTBEAT_MS } from './heartbeats.js';

/** Makes the reply for a problem. The end of a stream takes its body. */
export type ProblemReply = (
  problem: Problem,
  exchange: Exchange,
) => Reply & { readonly body: string };

/** Ends a stream of events so that an `EventSource` comes back soon, and its page sees no error to give up on. */
const COME_BACK = 'retry: 1000\n\n';

/** A shutdown, an overload, or a gateway that has lost its worker. */
const isTemporary = ({ code, status }: Problem): boolean =>
  (code === 'ServiceUnavailable' || code === 'TransportError') && status > 501;

const isResuming = (exchange: Exchange): boolean => Boolean(exchange.header(LAST_EVENT_ID));

/** An `EventSource` gives up for good at any status but 200, so one that resumes is told to come back. */
export function failureReply(
  { problem }: Failure,
  exchange: Exchange,
  replyTo: ProblemReply,
): Reply {
  if (!(isTemporary(problem) && isResuming(exchange) && framingFor(exchange) === EVENTS))
    return replyTo(problem, exchange);
  const headers = { 'content-type': EVENTS_TYPE, 'cache-control': 'no-store' };
  return { status: 200, headers, body: COME_BACK };
}

/** nginx allows 4 KB for all the headers of a reply. */
const MAX_HEADER_ID = 1000;

/** The first position is also a header, since `fetch` drops what is unread of a body when its connection fails. */
function idHeaders(first: Step | undefined): Reply['headers'] {
  const position = first?.value === '' && first.id;
  return {
    [IDS]: 'true',
    ...(position && position.length <= MAX_HEADER_ID && { [EVENT_ID]: position }),
    vary: `accept, ${IDS}, ${LAST_EVENT_ID}`,
  };
}

/** `first` was already asked for. */
async function* framesOf(
  items: EncodedItems,
  first: Promise<Step>,
  framing: Framing,
  exchange: Exchange,
  replyTo: ProblemReply,
): AsyncGenerator<string> {
  const heartbeat = framing.heartbeat(exchange);
  let isAfterBytes = false;
  let mayResume = isResuming(exchange);
  for (let next = first; ; next = items.next()) {
    let sent = 0;
    while (!(await within(HEARTBEAT_MS, next))) {
      const beat = heartbeat.beat(sent, isAfterBytes);
      if (beat === undefined) break;
      sent++;
      yield beat;
    }
    const { done, value, id } = await next;
    if (value instanceof Failure && mayResume && framing === EVENTS && isTemporary(value.problem))
      return yield COME_BACK;
    const frame = done
      ? framing.end(exchange)
      : value instanceof Failure
        ? framing.error(replyTo(value.problem, exchange).body, exchange)
        : framing.item(value, exchange, id);
    if (frame) yield sent > 0 ? heartbeat.resume(frame, sent) : frame;
    if (done || value instanceof Failure) return;
    isAfterBytes = typeof value !== 'string' && !asksForIds(exchange);
    mayResume = id !== undefined;
  }
}

async function* bytesOf(items: EncodedItems, first: Step): AsyncGenerator<Uint8Array> {
  for (let step = first; !step.done; step = await items.next()) {
    const { value } = step;
    if (value instanceof Failure) throw new BrokenDownload('The download failed before its end');
    if (typeof value === 'string') {
      await items.return();
      throw new TypeError('A stream that starts with bytes must hold nothing but bytes.');
    }
    yield value;
  }
}

/**
 * An error in place of the first item gets its real status, and that item tells whether the stream
 * is one of bytes. A quiet stream starts without waiting for it, unless bytes are `expected`.
 */
export async function streamReply(
  items: EncodedItems,
  expected: DownloadInfo | undefined,
  exchange: Exchange,
  replyTo: ProblemReply,
): Promise<Reply> {
  const framing = framingFor(exchange);
  const isWhole = expected !== undefined && expected.kind !== 'stream';
  const hasIds = asksForIds(exchange);
  const mayBeBytes = isWhole || !(framing === EVENTS || hasIds);
  if (!isWhole) exchange.framing = framing;
  const first = exchange.method === 'HEAD' ? items.return() : items.next();
  const early = await (expected && mayBeBytes ? first : within(FIRST_ITEM_MS, first));
  if (early?.value instanceof Failure) return failureReply(early.value, exchange, replyTo);
  const close = (): unknown => items.return();
  const vary = isWhole ? {} : { vary: 'accept' };
  if (early && mayBeBytes && (early.done ? expected : typeof early.value !== 'string')) {
    exchange.framing = undefined;
    const headers = { ...downloadHeaders(expected ?? { kind: 'stream', type: '' }), ...vary };
    return { status: 200, headers, body: withClose(bytesOf(items, early), close) };
  }
  const headers = {
    'content-type': framing.type,
    'x-accel-buffering': 'no', // nginx would hold items back
    ...(framing === EVENTS && { 'cache-control': 'no-cache' }),
    ...vary,
    ...(hasIds && idHeaders(early)),
  };
  const frames = framesOf(items, first, framing, exchange, replyTo);
  return { status: 200, headers, body: withClose(frames, close) };
}
