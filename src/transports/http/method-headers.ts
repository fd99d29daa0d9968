/** Applies what a method set on `call.response` to its reply. */

import type { CallResponse } from '../../core/declare/call.types.js';
import { BYTES_KIND, MARK_END, NATIVE } from '../../endpoint/wire-format.js';
import type { Exchange, Reply } from './exchange.types.js';
import { unquoted } from './reply/text.js';

/** A wrong value in one of these would break the connection, or mislead mcbain's client. */
const RESERVED =
  /^(connection|content-(length|encoding)|keep-alive|te|trailer|transfer-encoding|upgrade|mcbain-.*)$/;
/** They describe the result, so they are not true of an error that is sent in its place. */
export const ABOUT_RESULT =
  /^(content-(type|disposition|language|location|range)|etag|last-modified)$/;
/** A cache must not keep a fault for as long as it would have kept the result. */
const ABOUT_CACHING = /^(([\w-]+-)?cache-control|surrogate-control|expires)$/;
const WITHOUT_BODY = [204, 205, 304];

/** Joins lists of header names, as in `Vary`, and drops repeats. */
export function mergeNames(...lists: readonly unknown[]): string {
  const names = lists.join(',').match(/[^\s,]+/g) ?? [];
  const lower = names.map((name) => name.toLowerCase());
  return names.filter((name, at) => lower.indexOf(name.toLowerCase()) === at).join(', ');
}

/** mcbain's own client asks for the result, and takes any other status or type for a proxy's answer. */
export const isOwnClient = (exchange: Exchange): boolean =>
  exchange.header(MARK_END) !== undefined && !exchange.route;

/** Whether the caller asks for the native form. A declared route has its own contract. */
export const wantsNative = (exchange: Exchange): boolean =>
  isOwnClient(exchange) && Boolean(exchange.header('accept')?.includes(NATIVE));

export function withMethodHeaders(reply: Reply, given: CallResponse, exchange: Exchange): Reply {
  const { headers, body } = reply;
  const isError = reply.status >= 400;
  const isStream = typeof body === 'object';
  const isDownload = BYTES_KIND in headers;
  const keepsShape = isError || isOwnClient(exchange);
  for (const [name, value] of given.headers) {
    const isDropped =
      RESERVED.test(name) ||
      (isError && ABOUT_RESULT.test(name)) ||
      (reply.status >= 500 && ABOUT_CACHING.test(name)) ||
      (name === 'content-type' && !isDownload && (keepsShape || isStream));
    if (isDropped) continue;
    if (name === 'set-cookie') headers[name] = given.headers.getSetCookie();
    else if (name === 'vary') headers[name] = mergeNames(headers[name], value);
    else headers[name] = value;
  }
  if (keepsShape) return reply;
  const { status = reply.status } = given;
  if (!WITHOUT_BODY.includes(status)) return unquoted({ status, headers, body });
  // A stream has begun, and must be read to its end or be rolled back.
  if (isStream) return reply;
  delete headers['content-type'];
  return { status, headers, body: undefined };
}
