import type { Exchange } from '../exchange.types.js';
import { refusal } from '../refusals.js';

const LOOPBACK = /^(([\w-]+\.)*localhost\.?|127(\.\d{1,3}){3}|\[::1\])$/;

/** Blocks DNS rebinding: a loopback server answers only to local or listed Host headers. */
export function hostCheck(hosts: readonly string[] | undefined): (exchange: Exchange) => void {
  // An origin, as `cors` takes it, stands for its host.
  const listed = new Set(hosts?.map((host) => host.toLowerCase().replace(/^https?:\/\/|\/$/g, '')));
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
    // A proxy or a `context` may read either name, so both must be allowed.
    check(exchange.header('host'));
    check(exchange.authority);
  };
}
