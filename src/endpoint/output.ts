/** Encodes results and streams as JSON. */

import { propertyOf } from '../core/errors/thrown.js';
import { stringify } from '../manifest/values/encode.js';
import type { Failure } from './problems.js';

/** How long a stream that never waits may keep the event loop from other calls. */
const TURN_MS = 10;

/** Whether `JSON.stringify` alone writes it rightly, which is three times as fast as with a replacer. */
function isPlainJson(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'bigint';
  if (depth === 0) return false;
  if (value instanceof Date) return true;
  if ('toJSON' in value) return false;
  if (Array.isArray(value)) return value.every((item) => isPlainJson(item, depth - 1));
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) if (!isPlainJson(propertyOf(value, key), depth - 1)) return false;
  return true;
}

const jsonOf = (value: unknown): string =>
  (isPlainJson(value, 32) && JSON.stringify(value)) || stringify(value);

export function encodeResult(result: unknown): string | undefined {
  return result === undefined ? undefined : jsonOf(result);
}

/** Pulls an item only when the transport asks for one, which gives backpressure. It never throws. */
export async function* encodeStream(
  items: AsyncIterable<unknown>,
  explain: (error: unknown) => Failure,
): AsyncGenerator<string | Failure, void, undefined> {
  let turn = Date.now();
  try {
    for await (const item of items) {
      yield jsonOf(item);
      if (Date.now() - turn < TURN_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turn = Date.now();
    }
  } catch (error) {
    yield explain(error);
  }
}
