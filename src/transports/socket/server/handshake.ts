/** Which pages may open a socket, and which headers its calls get. */

import { BadRequest, McBainError } from '../../../index.js';
import { isMessage } from '../protocol.js';

/** By name in lower case. */
export type HeaderMap = Readonly<Record<string, string>>;

/** A Fetch `Headers`, or Node's `request.headers`. */
export type GivenHeaders =
  Iterable<readonly string[]> | Readonly<Record<string, string | readonly string[] | undefined>>;

export interface HandshakeOptions {
  /** The origins of other sites' pages that may connect, or `*`. Their cookies count only with `credentials`. */
  readonly cors?:
    | readonly string[]
    | { readonly origins: readonly string[]; readonly credentials?: boolean }
    | undefined;
  /** The names, besides those of loopback, that the Host header may hold. By default, any. */
  readonly hosts?: readonly string[] | undefined;
}

/** Each describes one call and vouches for nobody, so a call may set it, and the handshake's is left out. */
const OF_ONE_CALL = [
  'idempotency-key',
  'last-event-id',
  'x-request-id',
  'traceparent',
  'tracestate',
  'baggage',
];

/** A browser adds these by itself, as it does cookies. */
const AMBIENT_AUTHORIZATION = /^(basic|digest|negotiate|ntlm)\b/i;
const LOCAL_NAME = /^(localhost\.?|.+\.localhost\.?|127(\.\d{1,3}){3}|\[::1\])$/;
const HEADER_VALUE = /^[\t -~\x80-\xff]*$/;

const forbidden = (message: string): McBainError =>
  new McBainError(message, { status: 403, code: 'Forbidden' });

/** Blocks DNS rebinding. */
function checkHost(host: string, hosts: readonly string[]): void {
  const name = host.replace(/:\d*$/, '');
  const listed = hosts.map((one) => one.toLowerCase().replace(/^https?:\/\/|\/$/g, ''));
  if (!LOCAL_NAME.test(name) && !listed.includes(name) && !listed.includes(host))
    throw forbidden(`This server does not answer as ${name}. List that name in its hosts.`);
}

/** Only a browser sends `Origin`, and a page can set no header of a handshake. */
function isFromOwnSite({ origin, host, 'x-forwarded-host': forwarded }: HeaderMap): boolean {
  if (origin === undefined) return true;
  const site = /^https?:\/\/(.+)/i.exec(origin)?.[1]?.toLowerCase();
  return site !== undefined && [host, forwarded].some((own) => own?.toLowerCase() === site);
}

/**
 * Checks the Host and Origin of a WebSocket's handshake, since any page can open one, with its user's
 * cookies. It throws a 403, or returns the headers that each call gets. `serveSocket` calls it too.
 */
export function checkHandshake(
  given: GivenHeaders,
  { cors = [], hosts }: HandshakeOptions = {},
): HeaderMap {
  const headers: Record<string, string> = {};
  for (const [name = '', value] of Symbol.iterator in given ? given : Object.entries(given))
    if (value !== undefined) headers[name.toLowerCase()] = [value].flat().join(', ');
  for (const name of OF_ONE_CALL) if (name in headers) delete headers[name];
  if (hosts) checkHost(headers.host?.toLowerCase() ?? '', hosts);
  if (isFromOwnSite(headers)) return headers;

  const { origins, credentials } = 'origins' in cors ? cors : { origins: cors, credentials: false };
  const isListed = origins.includes(headers.origin ?? '');
  if (!isListed && !origins.includes('*'))
    throw forbidden('This request comes from another site. To allow it, list its origin in cors.');
  if (isListed && credentials === true) return headers;
  delete headers.cookie;
  if (AMBIENT_AUTHORIZATION.test(headers.authorization ?? '')) delete headers.authorization;
  return headers;
}

/**
 * The handshake's headers with a call's own. A proxy never sees the latter, so it could not strip a
 * forged one. A call therefore sets only those that are `allowed`, and replaces none of the handshake's.
 */
export function headersOfCall(
  handshake: HeaderMap,
  sent: unknown,
  allowed: readonly string[],
): HeaderMap {
  if (!isMessage(sent)) throw new BadRequest('headers must be an object of texts');
  const headers = { ...handshake };
  for (const [given, value] of Object.entries(sent)) {
    const name = given.toLowerCase();
    if (typeof value !== 'string' || !HEADER_VALUE.test(value))
      throw new BadRequest('headers must be an object of texts');
    if (!OF_ONE_CALL.includes(name) && name !== 'accept-language') {
      if (!allowed.some((one) => one.toLowerCase() === name))
        throw new BadRequest(
          `A call on this socket cannot set the header ${name.slice(0, 64)}. List it in allowHeaders.`,
        );
      if (Object.hasOwn(handshake, name) && handshake[name] !== value)
        throw new BadRequest(`A call cannot replace the header ${name} of the handshake`);
    }
    headers[name] = value;
  }
  return headers;
}
