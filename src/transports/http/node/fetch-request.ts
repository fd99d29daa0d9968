/** Node's request, as the parts of a Fetch `Request`. */

import { BadRequest } from '../../../core/errors/errors.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import type { Limits } from '../options.js';
import type { RequestParts } from '../platform.types.js';
import { bodyTooLarge } from '../refusals.js';
import { mediaTypeOf } from '../request/body.js';
import { isRead } from '../request/paths.js';
import { bodyStream } from './body-stream.js';
import type { NodeExchange } from './exchange.js';
import { hostBody } from './host-body.js';

function urlOf(exchange: NodeExchange): string {
  const { request, authority = exchange.header('host') ?? 'localhost' } = exchange;
  const root = URL.parse(`${'encrypted' in request.socket ? 'https' : 'http'}://${authority}`);
  // A Host header with a path or a query in it would change the path that a handler sees.
  if (!root || root.href !== `${root.origin}/`)
    throw new BadRequest('The Host header is not the name of a host');
  // Express takes the path at which it has mounted the listener out of `url`.
  return root.origin + (propertyOf(request, 'baseUrl') ?? '') + exchange.url;
}

function bodyOf(exchange: NodeExchange, limits: Required<Limits>): ReadableStream<Uint8Array> {
  const { request } = exchange;
  const own = { ...limits, body: limits.upload };
  if (Number(exchange.header('content-length')) > own.body) throw bodyTooLarge(own);
  if (exchange.isReadByHost)
    return ReadableStream.from([hostBody(request, mediaTypeOf(exchange), limits)]);
  return bodyStream(exchange, own);
}

export function requestOf(exchange: NodeExchange, limits: Required<Limits>): RequestParts {
  const url = urlOf(exchange);
  return { url, body: exchange.hasBody && !isRead(exchange) ? bodyOf(exchange, limits) : null };
}
