/** Reads a Fetch `Response`. */

import { within } from '../../../core/values/promises.js';
import { isUint8Array } from '../../../core/values/type-guards.js';
import type { Reply } from '../exchange.types.js';

/** These belong to one connection, which the server manages. */
const HOP_BY_HOP = /^(connection|keep-alive|te|trailer|transfer-encoding|upgrade)$/;

export function headersOf({ headers, url }: Response): Reply['headers'] {
  const own: Reply['headers'] = Object.fromEntries(
    [...headers].filter(([name]) => !HOP_BY_HOP.test(name)),
  );
  if (headers.has('set-cookie')) own['set-cookie'] = headers.getSetCookie();
  // Only a response from `fetch` has a URL. Its body has been decoded, and its headers do not say so.
  if (url && headers.has('content-encoding')) {
    delete own['content-encoding'];
    delete own['content-length'];
  }
  return own;
}

/**
 * A `Response` does not tell its size. So a body that is one piece, and there at once, is read to
 * find it. `next` gives the pieces from the start, and then undefined.
 */
export async function readAhead(reader: ReadableStreamDefaultReader<unknown>): Promise<{
  size: number | undefined;
  next(): Promise<Uint8Array | undefined>;
}> {
  async function read(): Promise<Uint8Array | undefined> {
    const { done, value } = await reader.read();
    if (done) return undefined;
    if (isUint8Array(value)) return value;
    throw new TypeError('The body of a Response must be a stream of bytes.');
  }
  const first = read();
  // workerd allows one read at a time.
  const ahead = [first, first.then(read)];
  const pieces = await within(0, Promise.all(ahead));
  const size = pieces && !pieces[1] ? (pieces[0]?.length ?? 0) : undefined;
  return { size, next: () => ahead.shift() ?? read() };
}
