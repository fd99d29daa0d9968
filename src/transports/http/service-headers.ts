/** The headers that a service adds to each reply of its API. */

import type { Endpoint } from '../../endpoint/endpoint.types.js';
import { BYTES_KIND, EXIT_CODE, NATIVE } from '../../endpoint/wire-format.js';
import type { Exchange, Reply } from './exchange.types.js';
import { addCors, type Cors } from './guards/cors.js';
import type { Credentials } from './guards/credentials.js';
import { mergeNames, wantsNative, withMethodHeaders } from './method-headers.js';
import { addDeprecation } from './reply/deprecation.js';
import { addRequestId } from './request/id.js';
import { addLanguage, languageOf } from './request/language.js';
import { isRead } from './request/paths.js';

export interface HeaderSettings {
  readonly credentials: Credentials;
  readonly cors: Cors | undefined;
  readonly requestId: boolean | undefined;
  readonly translations: Endpoint['outline']['translations'];
}

/** What the method set on `call.response` comes last, and so wins. */
export function withServiceHeaders(
  reply: Reply,
  exchange: Exchange,
  { credentials, cors, requestId, translations }: HeaderSettings,
): Reply {
  const { headers } = reply;
  // A shared cache must not give one user's answer to another.
  if (isRead(exchange) && credentials.areIn(exchange) && !exchange.hostHasSet('cache-control'))
    headers['cache-control'] = headers['cache-control']
      ? `private, ${headers['cache-control']}`
      : 'private';
  // A cache must also tell apart the request headers that parameters and middleware read.
  const ofParams = exchange.route?.places?.headers;
  const ofMiddleware = exchange.target?.headers?.map(({ name }) => name);
  if ((ofParams?.length || ofMiddleware?.length) && isRead(exchange))
    headers.vary = mergeNames(headers.vary, ofParams, ofMiddleware);
  if (wantsNative(exchange) && headers['content-type'] && !(BYTES_KIND in headers))
    headers['content-type'] += NATIVE;
  const { callResponse, target } = exchange;
  if (requestId) addRequestId(reply, exchange);
  if (target?.deprecated !== undefined) addDeprecation(reply, target);
  const final = callResponse ? withMethodHeaders(reply, callResponse, exchange) : reply;
  const challenge = final.status === 401 && credentials.challenge(target);
  if (challenge) headers['www-authenticate'] ??= challenge;
  if (exchange.exitCode !== undefined) headers[EXIT_CODE] = exchange.exitCode;
  if (translations && final.status >= 400) addLanguage(final, languageOf(exchange, translations));
  if (cors) addCors(final, exchange, cors);
  return final;
}
