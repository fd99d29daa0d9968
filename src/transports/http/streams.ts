/** A stream or a download, as an HTTP reply. */

import type { DownloadInfo } from '../../endpoint/download.js';
import type { EncodedItems } from '../../endpoint/endpoint.types.js';
import { FIRST_ITEM_MS, type Step, within } from '../../endpoint/first-item.js';
import { Failure } from '../../endpoint/problems.js';
import { SHUTTING_DOWN } from '../../endpoint/shutdown.js';
import type { Problem } from '../../endpoint/wire-format.js';
import { BrokenDownload, downloadHeaders } from './download.js';
import type { Exchange, Framing, Reply } from './exchange.types.js';
import { EVENTS, framingFor } from './framing.js';
import { problemFor } from './refusals.js';

/** Makes the reply for a problem. The end of a stream takes its body. */
export type ProblemReply = (
  problem: Problem,
  exchange: Exchange,
) => Reply & { readonly body: string };

/** Well within the idle timeout of any proxy. */
const HEARTBEAT_MS = 5000;

/** `first` was already asked for. */
async function* framesOf(
  items: EncodedItems,
  first: Promise<Step>,
  framing: Framing,
  exchange: Exchange,
  replyTo: ProblemReply,
): AsyncGenerator<string> {
  const { heartbeat } = framing;
  const errorFrame = (problem: Problem): string =>
    framing.error(replyTo(problem, exchange).body, exchange);
  try {
    for (let next = first; ; next = items.next()) {
      if (heartbeat) while (!(await within(HEARTBEAT_MS, next))) yield heartbeat;
      const { done, value } = await next;
      if (done) break;
      if (value instanceof Failure) return yield errorFrame(problemFor(value, exchange));
      yield framing.item(value, exchange);
      if (exchange.isInterrupted) {
        await items.return(); // rolls back before the caller is told
        return yield errorFrame(SHUTTING_DOWN);
      }
    }
    const end = framing.end(exchange);
    if (end) yield end;
  } finally {
    await items.return();
  }
}

async function* bytesOf(
  items: EncodedItems,
  first: Step,
  exchange: Exchange,
): AsyncGenerator<Uint8Array> {
  try {
    for (let step = first; !step.done; step = await items.next()) {
      const { value } = step;
      if (typeof value === 'string')
        throw new TypeError('A stream that starts with bytes must hold nothing but bytes.');
      if (value instanceof Failure || exchange.isInterrupted)
        throw new BrokenDownload('The download failed before its end');
      yield value;
    }
  } finally {
    await items.return();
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
  const mayBeBytes = isWhole || framing !== EVENTS;
  if (!isWhole) exchange.framing = framing;
  const first = exchange.method === 'HEAD' ? items.return() : items.next();
  const early = await (expected && mayBeBytes ? first : within(FIRST_ITEM_MS, first));
  if (early?.value instanceof Failure) {
    await items.return();
    return replyTo(problemFor(early.value, exchange), exchange);
  }
  const vary = isWhole ? {} : { vary: 'accept' };
  if (early && mayBeBytes && (early.done ? expected : typeof early.value !== 'string')) {
    exchange.framing = undefined;
    const headers = { ...downloadHeaders(expected ?? { kind: 'stream', type: '' }), ...vary };
    return { status: 200, headers, body: bytesOf(items, early, exchange) };
  }
  const headers = {
    'content-type': framing.type,
    'x-accel-buffering': 'no', // nginx would hold items back
    ...(framing === EVENTS && { 'cache-control': 'no-cache' }),
    ...vary,
  };
  return { status: 200, headers, body: framesOf(items, first, framing, exchange, replyTo) };
}
