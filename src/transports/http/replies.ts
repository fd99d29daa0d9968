/** Results, streams and errors as replies. */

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

/** A stream that never waits, read by a fast client, would otherwise keep the server from all else. */
const TURN_MS = 10;
const FIRST_ITEM_MS = 500;

/** Whether `JSON.stringify` alone writes it rightly, which is three times as fast as with a replacer. */
function isPlain(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'bigint';
  if (depth === 0) return false;
  if (Array.isArray(value)) return value.every((item) => isPlain(item, depth - 1));
  if (value instanceof Date) return true;
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value)
    if (key === 'toJSON' || !isPlain(Reflect.get(value, key), depth - 1)) return false;
  return true;
}

const jsonOf = (value: unknown): string =>
  (isPlain(value, 32) && JSON.stringify(value)) || stringify(value);

export function resultReply(result: unknown): Reply {
  if (result === undefined) return { status: 204, headers: {}, body: undefined };
  return { status: 200, headers: { 'content-type': JSON_TYPE }, body: jsonOf(result) };
}

export function problemReply(problem: Problem): Reply {
  return {
    status: problem.status,
    headers: { 'content-type': PROBLEM_TYPE },
    body: stringify(problem),
  };
}

async function* linesOf(
  items: AsyncIterable<unknown>,
  exchange: Exchange,
  explain: (error: unknown) => Problem,
): AsyncGenerator<string> {
  const last = (control: Control): string =>
    `${stringify({ ...control, $exitCode: exchange.exitCode })}\n`;
  let turn = Date.now();
  try {
    for await (const item of items) {
      const text = jsonOf(item);
      yield text.startsWith(CONTROL_START) ? `{"$item":${text}}\n` : `${text}\n`;
      if (Date.now() - turn < TURN_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turn = Date.now();
    }
  } catch (error) {
    yield last({ $error: explain(error) });
    return;
  }
  if (exchange.header(MARK_END)) yield last({ $end: true });
}

/** Waits a moment for the first item, so that an early error has its real status. A quiet stream starts without. */
export async function started(stream: AsyncGenerator<unknown>): Promise<AsyncIterable<unknown>> {
  let first: Promise<IteratorResult<unknown>> | undefined = stream.next();
  await new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, FIRST_ITEM_MS);
    first?.then(resolve, reject).finally(() => clearTimeout(timer));
  });
  const next = (): Promise<IteratorResult<unknown>> => {
    const step = first ?? stream.next();
    first = undefined;
    return step;
  };
  return { [Symbol.asyncIterator]: () => ({ next, return: () => stream.return(undefined) }) };
}

export function streamReply(
  items: AsyncIterable<unknown>,
  exchange: Exchange,
  explain: (error: unknown) => Problem,
): Reply {
  // The second header keeps nginx from holding items back.
  const headers = { 'content-type': LINES_TYPE, 'x-accel-buffering': 'no' };
  return { status: 200, headers, body: linesOf(items, exchange, explain) };
}
