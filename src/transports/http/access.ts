/** The Host check and CORS: which names a server answers to, and which origins may call it. */

import { EXIT_CODE } from '../../endpoint/wire-format.js';
import type { Exchange, Reply } from './exchange.types.js';
import { mergeNames } from './method-headers.js';
import { refusal } from './refusals.js';

const EXPOSED = 'access-control-expose-headers';
const LOOPBACK = /^(([\w-]+\.)*localhost\.?|127(\.\d{1,3}){3}|\[::1\])$/;

/** Blocks DNS rebinding: a loopback server answers only to local or listed Host headers. */
export function hostCheck(hosts: readonly string[] | undefined): (exchange: Exchange) => void {
  const listed = new Set(hosts?.map((host) => host.toLowerCase()));
  let lastAccepted: string | undefined;
  const check = (given: string | undefined): void => {
    if (given === lastAccepted || given === undefined) return;
    const host = given.toLowerCase();
    const name = host.replace(/:\d*$/, '');
    if (!LOOPBACK.test(name) && !listed.has(name) && !listed.has(host)) {
      throw refusal(
        'Forbidden',
        `This server does not answer as ${name}. List that name in its hosts.`,
      );
    }
    lastAccepted = given;
  };
  return (exchange) => {
    if (!hosts && !exchange.isLoopback) return;
    // A proxy or a `context` may go by either, so neither excuses the other.
    check(exchange.header('host'));
    check(exchange.authority);
  };
}

function allowedOrigin(exchange: Exchange, origins: readonly string[]): string | undefined {
  return origins.find((origin) => origin === '*' || origin === exchange.header('origin'));
}

export function preflightReply(exchange: Exchange, origins: readonly string[]): Reply | undefined {
  if (!exchange.header('access-control-request-method') || !allowedOrigin(exchange, origins))
    return undefined;
  const headers = {
    'access-control-allow-methods': 'GET, POST',
    'access-control-allow-headers': exchange.header('access-control-request-headers') ?? '',
    'access-control-max-age': 600,
  };
  return { status: 204, headers, body: undefined };
}

export function addCors({ headers }: Reply, exchange: Exchange, origins: readonly string[]): void {
  const origin = allowedOrigin(exchange, origins);
  headers.vary = headers.vary === undefined ? 'origin' : mergeNames(headers.vary, 'origin');
  if (!origin) return;
  headers['access-control-allow-origin'] = origin;
  headers[EXPOSED] = mergeNames(EXIT_CODE, 'allow', headers[EXPOSED]);
}
