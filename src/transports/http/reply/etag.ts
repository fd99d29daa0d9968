/** Gives a result an `ETag`, and answers 304 to a caller that has it already. */

import { toBase64 } from '../../../manifest/values/base64.js';
import type { Filter } from '../platform.types.js';
import { isRead } from '../request/paths.js';

/** The tag is weak, since it also stands for the compressed body. */
async function tagOf(type: unknown, body: string): Promise<string> {
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(`${type}\n${body}`));
  return `W/"${toBase64(new Uint8Array(hash, 0, 18))}"`;
}

/** The weak comparison of RFC 9110, which looks only at what is in the quotes. */
function isListed(tag: string, list = ''): boolean {
  return (
    list.trim() === '*' || (list.match(/"[^"]*"/g)?.includes(tag.replace(/^W\//, '')) ?? false)
  );
}

/** A stream is left alone, since its headers leave before its content is known. */
export const withEtag: Filter = async (reply, exchange) => {
  const { status, headers, body } = reply;
  if (status !== 200 || typeof body !== 'string' || !isRead(exchange)) return reply;
  if (/\bno-store\b/i.test(String(headers['cache-control']))) return reply;
  headers.etag ??= await tagOf(headers['content-type'], body);
  if (!isListed(String(headers.etag), exchange.header('if-none-match'))) return reply;
  delete headers['content-type'];
  return { status: 304, headers, body: undefined };
};
