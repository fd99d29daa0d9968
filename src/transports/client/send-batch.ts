/** The request that carries a batch. */

import { NotFound } from '../../core/errors/errors.js';
import { isAsyncIterable } from '../../core/values/type-guards.js';
import { type BatchLine, RPC_PATH } from '../../endpoint/wire-format.js';
import { fromNative } from '../../manifest/values/from-native.js';
import { errorOf, type Revive } from './answer.js';
import type { SendBatch } from './batch.js';
import { ALONE, MALFORMED } from './batch.js';
import { IDEMPOTENCY_KEY } from './headers.js';
import { type RequestOptions, request } from './request.js';
import { TransportError } from './transport-error.js';

function readLine(json: unknown, revive: Revive): unknown {
  const { id, result, error, alone, opens, item } = json as BatchLine; // what it lacks is read as absent
  if (error)
    return {
      id,
      failure: errorOf(error.data, revive) ?? new TransportError(MALFORMED),
    };
  return {
    id,
    alone,
    opens,
    item,
    result: item === 'bytes' ? fromNative({ $bytes: result }) : revive(result),
  };
}

export function batchSender(base: string, optionsOf: () => Promise<RequestOptions>): SendBatch {
  return async (body, signal, onAnswer) => {
    const options = { ...(await optionsOf()), body, signal, onAnswer, readItem: readLine };
    // A key stands for one operation, so calls that shared one would be taken for retries.
    if (options.headers?.[IDEMPOTENCY_KEY]) throw ALONE;
    const lines = await request(base + RPC_PATH.slice(1), options).catch((cause) => {
      if (!(cause instanceof NotFound)) throw cause;
      throw new TransportError(
        'batch needs a server with jsonRpc: true (mcbain serve --json-rpc)',
        { cause, responseStatus: 404 },
      );
    });
    if (isAsyncIterable(lines)) return lines as Awaited<ReturnType<SendBatch>>; // as `readLine` made them
    throw new TransportError(MALFORMED);
  };
}
