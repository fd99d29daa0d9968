/** Encodes the items of a stream, as a transport asks for them. */

import { isAsyncGenerator, withItemChecks } from '../core/dispatch/stream.js';
import { propertyOf } from '../core/errors/thrown.js';
import { isUint8Array } from '../core/values/type-guards.js';
import type { EncodedItems, Invocation } from './endpoint.types.js';
import { jsonFor } from './json.js';
import type { Failure } from './problems.js';

/** How long a stream that never waits may keep the event loop from other calls. */
const TURN_MS = 10;

type Explain = (error: unknown) => Failure;
type Reader = Pick<Invocation, 'signal' | 'takesBytes' | 'isNative' | 'checkJson'>;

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

async function* encodeItems(
  items: AsyncIterable<unknown>,
  explain: Explain,
  reader: Reader,
): EncodedItems {
  const { takesBytes } = reader;
  let turn = Date.now();
  try {
    for await (const item of items) {
      yield takesBytes && isUint8Array(item) ? item : jsonFor(item, reader);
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
  reader: Reader,
): EncodedItems {
  const { signal } = reader;
  // The core already ends a generator on an abort, and rolls back first.
  if (isAsyncGenerator(items)) return encodeItems(items, explain, reader);
  const encoded = encodeItems(
    withItemChecks(items, (item) => item, signal && { signal }),
    explain,
    reader,
  );
  if (isNodeStream(items)) destroyWhenLeft(items, encoded, signal);
  return encoded;
}
