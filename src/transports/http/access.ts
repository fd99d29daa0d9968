/** The Host check and CORS: which names a server answers to, and which origins may call it. */

import type { Exchange, Reply } from './exchange.types.js';
import { refusal } from './refusals.js';

const LOOPBACK = /^(([\w-]+\.)*localhost\.?|127(\.\d{1,3}){3}|\[::1\])$/;

/** Blocks DNS rebinding: a loopback server answers only to local or listed Host headers. */
export function hostCheck(hosts: readonly string[] | undefined): (exchange: Exchange) => void {
  const listed = new Set(hosts?.map((host) => host.toLowerCase()));
  let lastAccepted: string | undefined;
  return (exchange) => {
    const given = exchange.header('host');
    if (given === lastAccepted || given === undefined || !(hosts || exchange.isLoopback)) return;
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
  headers.vary = 'origin';
  if (origin) headers['access-control-allow-origin'] = origin;
}
