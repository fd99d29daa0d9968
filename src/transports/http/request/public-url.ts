/** The address that a caller used, as far as its request tells. Any caller can forge it, so it guards nothing. */

import { propertyOf } from '../../../core/values/type-guards.js';
import type { Exchange } from '../exchange.types.js';

/** `URL` would also let a quote through. */
const HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;

/** Each proxy adds to the list, so the first value is the caller's. */
const forwarded = (exchange: Exchange, name: string): string | undefined =>
  exchange.header(`x-forwarded-${name}`)?.split(',', 1)[0]?.trim();

function isSecure(exchange: Exchange): boolean {
  const { request } = exchange;
  const protocol = forwarded(exchange, 'proto');
  if (protocol) return protocol.toLowerCase() === 'https';
  if (propertyOf(propertyOf(request, 'socket'), 'encrypted')) return true;
  return String(propertyOf(request, 'url')).startsWith('https:');
}

/** Such as `https://example.com`. */
export function publicOrigin(exchange: Exchange): string {
  const scheme = isSecure(exchange) ? 'https' : 'http';
  const host = [forwarded(exchange, 'host'), exchange.authority, exchange.header('host')].find(
    (one) => one && HOST.test(one) && URL.canParse(`${scheme}://${one}`),
  );
  return new URL(`${scheme}://${host ?? 'localhost'}`).origin;
}

/** What Express or Connect took off the front of the path. */
export function mountPath({ request, url }: Exchange): string {
  const whole = propertyOf(request, 'originalUrl');
  const isMounted = typeof whole === 'string' && whole.startsWith('/') && whole.endsWith(url);
  return isMounted ? whole.slice(0, -url.length) : '';
}
