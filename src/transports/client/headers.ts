/** Chooses which of a user's headers go with a call. */

import type { HeadersOption } from './client.types.js';
import type { Attempts } from './retry.js';

export const IDEMPOTENCY_KEY = 'idempotency-key';

/** They describe one connection or one body, so they are not true of a call to which they are forwarded. */
const NOT_FORWARDED =
  /^(accept-encoding|connection|content-(encoding|length)|expect|host|http2-settings|keep-alive|proxy-(authorization|connection)|te|trailer|transfer-encoding|upgrade)$/;

const resolve = async (given: HeadersOption | undefined): Promise<Headers> =>
  new Headers(typeof given === 'function' ? await given() : given);

/** A call's own headers over those of its client. Every attempt keeps the first one's idempotency key. */
export async function mergeHeaders(
  ofClient: HeadersOption | undefined,
  ofCall: HeadersOption | undefined,
  attempts: Attempts,
): Promise<Headers> {
  const headers = await resolve(ofClient);
  if (ofCall)
    (await resolve(ofCall)).forEach((value, name) => {
      headers.set(name, value);
    });
  attempts.key ||= headers.get(IDEMPOTENCY_KEY);
  if (attempts.key) headers.set(IDEMPOTENCY_KEY, attempts.key);
  return headers;
}

export function sendableHeaders(given: Headers): Record<string, string> {
  const sent: Record<string, string> = {};
  const hopByHop = given
    .get('connection')
    ?.toLowerCase()
    .split(/[\s,]+/);
  // Not every runtime's `Headers` is iterable.
  given.forEach((value, name) => {
    if (!NOT_FORWARDED.test(name) && !hopByHop?.includes(name)) sent[name] = value;
  });
  return sent;
}
