/** Blocks CSRF: any page can make a browser send a form, a raw body or a request without a body, with no preflight. */

import type { Exchange } from '../exchange.types.js';
import { isOwnClient } from '../method-headers.js';
import { refusal } from '../refusals.js';

/** A browser adds these by itself, as it does cookies. */
const AMBIENT_AUTHORIZATION = /^(basic|digest|negotiate|ntlm)\b/i;

/** A sibling subdomain counts as another site, since it may be in other hands. */
function isFromAnotherSite(exchange: Exchange): boolean {
  const site = exchange.header('sec-fetch-site');
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  const origin = exchange.header('origin');
  if (origin === undefined) return false; // no browser sent it
  const host = /^https?:\/\/(.+)/i.exec(origin)?.[1]?.toLowerCase();
  // A page cannot set X-Forwarded-Host without a preflight.
  const own = [exchange.header('host') ?? exchange.authority, exchange.header('x-forwarded-host')];
  return host === undefined || !own.some((one) => one?.toLowerCase() === host);
}

/** `*` lets any page's scripts call without the user's credentials, which a submitted form may carry. */
function isAnonymousScript(exchange: Exchange): boolean {
  const authorization = exchange.header('authorization');
  if (exchange.header('cookie') || AMBIENT_AUTHORIZATION.test(authorization ?? '')) return false;
  return (
    exchange.header('sec-fetch-mode') === 'cors' ||
    exchange.method !== 'POST' ||
    authorization !== undefined ||
    isOwnClient(exchange)
  );
}

export function refuseCrossSite(exchange: Exchange, origins: readonly string[]): void {
  if (!isFromAnotherSite(exchange)) return;
  const origin = exchange.header('origin');
  if (origin !== undefined && origin !== '*' && origins.includes(origin)) return;
  if (origins.includes('*') && isAnonymousScript(exchange)) return;
  throw refusal(
    'Forbidden',
    'This request comes from another site. To allow it, list its origin in cors.',
  );
}
