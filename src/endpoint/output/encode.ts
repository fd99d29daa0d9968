/** Hands the result of a call to its transport, and sees that the call ends. */

import type { CallStream } from '../../core/call/stream.js';
import { type Ending, throwIfFailed } from '../../core/errors/ending.js';
import { andThen, type MaybePromise } from '../../core/values/promises.js';
import { isAsyncIterable } from '../../core/values/type-guards.js';
import type { EndpointCall } from '../call.js';
import type { Encoded } from '../endpoint.types.js';
import type { Failure } from '../errors/problems.js';
import type { Target } from '../targets.js';
import { chunksOf, Download, downloadInfoOf, isWholeBytes, streamInfoOf } from './download.js';
import { encodeItems } from './items.js';
import { jsonFor } from './json.js';

/** Ends a call that has succeeded so far. A hook or a rollback may still make it fail. */
function endWithValue<TValue>(value: TValue, call: EndpointCall): MaybePromise<TValue | Failure> {
  return andThen(call.end(undefined), (ending) => (ending ? call.explain(ending.error) : value));
}

/** The call is decided before the first byte is sent, and is over after the last. */
async function encodeBytes(
  whole: Blob | Uint8Array,
  call: EndpointCall,
): Promise<Download | Failure> {
  const conclude = (ending: Ending): Ending => call.conclude(ending);
  const ending = await call.settle(undefined);
  if (ending) return call.explain(conclude(ending)?.error);
  call.isDownload = true;
  const chunks = encodeItems(call.hold(chunksOf(whole), call.scope), call, conclude);
  return new Download(downloadInfoOf(whole), chunks);
}

/** Encodes a value now, and a stream as it is read. It throws for a value that cannot be sent. */
export function encode(
  result: unknown,
  call: EndpointCall,
  { returnsBytes, makeReady }: Target,
): MaybePromise<Encoded | Failure> {
  const { invocation } = call;
  if (result === undefined) {
    call.usualStatus = 204;
    return endWithValue(undefined, call);
  }
  if (isAsyncIterable(result)) {
    const info = invocation.takesBytes && streamInfoOf(result, returnsBytes);
    const items = encodeItems(
      call.hold(result, call.scope),
      call,
      (ending) => call.end(ending),
      makeReady,
    );
    return info ? new Download(info, items) : items;
  }
  if (isWholeBytes(result) && invocation.takesBytes) return encodeBytes(result, call);
  return andThen(jsonFor(result, invocation, makeReady), (json) => endWithValue(json, call));
}

async function deliverStream(stream: CallStream, call: EndpointCall): Promise<unknown> {
  const { result } = stream;
  const items = call.endWith(stream, (ending) => call.settle(ending));
  let ending: Ending;
  let delivered: unknown;
  try {
    delivered = await call.invocation.deliver?.(result, items);
  } catch (error) {
    ending = { error };
  }
  const closed = await stream.close(ending);
  throwIfFailed(closed?.isLeft ? ending : (closed ?? ending));
  return delivered;
}

/** Passes the result as it is to a front end in this process. If that fails, the call is rolled back. */
export async function deliver(result: unknown, call: EndpointCall): Promise<unknown> {
  if (isAsyncIterable(result))
    return endWithValue(await deliverStream(call.hold(result, call.scope), call), call);
  // Hooks run before the caller hears of the result, so it must be known by then that it can be shown.
  if (call.hasHooks) {
    await jsonFor(result, {});
    throwIfFailed(await call.settle(undefined));
  }
  return endWithValue(await call.invocation.deliver?.(result), call);
}
