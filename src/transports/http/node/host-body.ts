/** The body of a request that the host, such as Express or Fastify, has read before the listener. */

import type { IncomingMessage } from 'node:http';
import { isHash, isUint8Array } from '../../../core/values/type-guards.js';
import { refuseDeepNesting } from '../../../endpoint/input/parse-json.js';
import { FORM_TYPE, MULTIPART_TYPE } from '../../../endpoint/wire-format.js';
import type { Limits } from '../options.js';

export const bodyLost = (): Error =>
  new Error(
    'The body was read before the listener. Mount the listener first, or set request.body to what was read.',
  );

const textOf = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

function formText(form: Record<string, unknown>): string {
  const pairs = Object.entries(form).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, textOf(value)]),
  );
  return String(new URLSearchParams(pairs));
}

/** Turns what a parser such as `express.json()` has left in `request.body` back into bytes. */
export function hostBody(
  { body, headers, readableDidRead }: IncomingMessage & { body?: unknown },
  type: string | undefined,
  limits: Limits,
): Uint8Array {
  if (isUint8Array(body)) return body;
  const wasEmpty = !readableDidRead && !(Number(headers['content-length']) > 0);
  if (wasEmpty && (body === undefined || type === undefined)) return new Uint8Array();
  if (type === MULTIPART_TYPE)
    throw new Error('Other middleware has read the upload. Mount the listener before it.');
  if (body === undefined) throw bodyLost();
  try {
    return Buffer.from(type === FORM_TYPE && isHash(body) ? formText(body) : textOf(body));
  } catch (error) {
    // JSON that is too deep for the stack is the caller's mistake, and no fault.
    refuseDeepNesting(body, limits.nesting);
    throw error;
  }
}
