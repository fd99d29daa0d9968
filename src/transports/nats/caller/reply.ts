/** Reads a worker's reply, which may be malformed in any way. */

import type { Msg } from '@nats-io/transport-node';
import type { McBainError } from '../../../core/errors/errors.js';
import { fromNative } from '../../../manifest/values/from-native.js';
import { errorOf } from '../../client/answer.js';
import { TransportError } from '../../client/transport-error.js';
import { ERROR_CODE, RESERVED_HEADER } from '../protocol.js';

const asItIs = (json: unknown): unknown => json;

/** The status and the headers of a reply, as HTTP would have given them. */
export function responseOf({ headers }: Msg): Response {
  const code = headers?.get(ERROR_CODE) ?? '';
  const response = new Response(null, { status: /^[45]\d\d$/.test(code) ? Number(code) : 200 });
  for (const [name, values] of headers ?? [])
    if (!RESERVED_HEADER.test(name))
      for (const value of values) response.headers.append(name, value);
  return response;
}

/** Returns the result, and throws the error. */
export function readReply(message: Msg, subject: string, native: boolean | undefined): unknown {
  const revive = native ? fromNative : asItIs;
  let error: McBainError | undefined;
  try {
    const { data, headers } = message;
    const json = data.length === 0 ? undefined : message.json();
    if (!headers?.has(ERROR_CODE)) return revive(json);
    error = errorOf(json, revive);
  } catch {} // it is then not from a worker
  // The worker has noticed the deadline first.
  if (error?.code === 'TransportError') throw new TransportError(error.message, { status: 504 });
  throw error ?? new TransportError(`The reply to ${subject} is not from the API`);
}
