/** What the endpoint returned, as an HTTP reply. */

import type { Encoded } from '../../endpoint/endpoint.types.js';
import { Failure } from '../../endpoint/problems.js';
import {
  CONTROL_START,
  type Control,
  JSON_TYPE,
  LINES_TYPE,
  MARK_END,
  PROBLEM_TYPE,
  type Problem,
} from '../../endpoint/wire-format.js';
import { stringify } from '../../manifest/values/encode.js';
import type { Exchange, Reply } from './exchange.types.js';
import { SHUTTING_DOWN } from './refusals.js';

type Items = Extract<Encoded, object>;
type Step = IteratorResult<string | Failure, void>;

const FIRST_ITEM_MS = 500;

/** The fault that ends an interrupted call comes from the shutdown, so its caller is told of that. */
const problemFor = ({ problem, isFault }: Failure, exchange: Exchange): Problem =>
  isFault && exchange.isInterrupted ? SHUTTING_DOWN : problem;

function jsonReply(body: string): Reply {
  return { status: 200, headers: { 'content-type': JSON_TYPE }, body };
}

export function problemReply(problem: Problem): Reply {
  if (!(problem.status >= 400 && problem.status <= 599))
    throw new RangeError('The status of an error must be from 400 to 599');
  return {
    status: problem.status,
    headers: { 'content-type': PROBLEM_TYPE },
    body: stringify(problem),
  };
}

export function healthReply(isClosing: boolean): Reply {
  const reply = isClosing ? problemReply(SHUTTING_DOWN) : jsonReply('{"status":"ok"}');
  reply.headers['cache-control'] = 'no-store';
  return reply;
}

export function lastLine(control: Control, { exitCode }: Exchange): string {
  return `${stringify({ ...control, $exitCode: exitCode })}\n`;
}

/** JSON Lines, with control lines for an error and for the end. `first` was already asked for. */
async function* linesOf(
  items: Items,
  first: Promise<Step>,
  exchange: Exchange,
): AsyncGenerator<string> {
  try {
    for (let step = await first; !step.done; step = await items.next()) {
      const item = step.value;
      if (item instanceof Failure)
        return yield lastLine({ $error: problemFor(item, exchange) }, exchange);
      yield item.startsWith(CONTROL_START) ? `{"$item":${item}}\n` : `${item}\n`;
      if (exchange.isInterrupted) {
        await items.return(); // rolls back before the caller is told
        return yield lastLine({ $error: SHUTTING_DOWN }, exchange);
      }
    }
    if (exchange.header(MARK_END)) yield lastLine({ $end: true }, exchange);
  } finally {
    await items.return();
  }
}

/** Resolves to undefined if the first item takes longer than a moment. */
function awaitFirstItem(first: Promise<Step>): Promise<Step | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), FIRST_ITEM_MS);
    first.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** An error in place of the first item gets its real status. A quiet stream starts without waiting. */
async function streamReply(items: Items, exchange: Exchange): Promise<Reply> {
  exchange.isStream = true;
  const first = exchange.method === 'HEAD' ? items.return() : items.next();
  const early = await awaitFirstItem(first);
  if (early?.value instanceof Failure) {
    await items.return();
    return problemReply(problemFor(early.value, exchange));
  }
  // The second header turns off nginx's buffering, which would hold items back.
  const headers = { 'content-type': LINES_TYPE, 'x-accel-buffering': 'no' };
  return { status: 200, headers, body: linesOf(items, first, exchange) };
}

export function replyOf(outcome: Encoded | Failure, exchange: Exchange): Reply | Promise<Reply> {
  if (typeof outcome === 'string') return jsonReply(outcome);
  if (outcome === undefined) return { status: 204, headers: {}, body: undefined };
  return outcome instanceof Failure
    ? problemReply(problemFor(outcome, exchange))
    : streamReply(outcome, exchange);
}
