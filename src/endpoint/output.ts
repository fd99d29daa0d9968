/** Encodes results and streams as JSON. */

import { isAsyncGenerator, withItemChecks } from '../core/dispatch/stream.js';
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

type Explain = (error: unknown) => Failure;
type EncodedItems = AsyncGenerator<string | Failure, void, undefined>;

/** Reading a thrown value may itself throw, through a getter or a proxy. */
export function explainSafely<TResult>(
  error: unknown,
  explain: (error: unknown) => TResult,
): TResult {
  try {
    return explain(error);
  } catch {
    return explain(new Error('A value was thrown whose properties cannot be read'));
  }
}

async function* encodeItems(items: AsyncIterable<unknown>, explain: Explain): EncodedItems {
  let turn = Date.now();
  try {
    for await (const item of items) {
      yield jsonOf(item);
      if (Date.now() - turn < TURN_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      turn = Date.now();
    }
  } catch (error) {
    yield explainSafely(error, explain);
  }
}

interface NodeStream {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

const isNodeStream = (items: object): items is NodeStream =>
  ['on', 'destroy'].every((key) => typeof propertyOf(items, key) === 'function');

/** Its iterator cannot do this before the first read, or while a read is pending. */
function destroyWhenLeft(
  stream: NodeStream,
  encoded: EncodedItems,
  signal: AbortSignal | undefined,
): void {
  const leave = encoded.return.bind(encoded);
  const destroy = (): void => void stream.destroy();
  stream.on('error', () => {}); // a reader still gets the error, and without one it would end the process
  signal?.addEventListener('abort', destroy, { once: true });
  encoded.return = (value) => {
    destroy();
    return leave(value);
  };
}

/**
 * Pulls an item only when the transport asks for one, which gives backpressure. It never throws,
 * and an abort ends it even while its source is quiet.
 */
export function encodeStream(
  items: AsyncIterable<unknown>,
  explain: Explain,
  signal: AbortSignal | undefined,
): EncodedItems {
  // The core already ends a generator on an abort, and rolls back first.
  if (isAsyncGenerator(items)) return encodeItems(items, explain);
  const encoded = encodeItems(
    withItemChecks(items, (item) => item, signal && { signal }),
    explain,
  );
  if (isNodeStream(items)) destroyWhenLeft(items, encoded, signal);
  return encoded;
}
