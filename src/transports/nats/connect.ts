/** Loads the NATS client, and connects to a broker. */

import type { ConnectionOptions, NatsConnection } from '@nats-io/transport-node';
import { throwDefinitionError } from '../../core/errors/declaring.js';
import { hasCode, messageOf } from '../../core/errors/thrown.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { withoutCredentials } from '../../endpoint/wire-format.js';
import { TransportError } from '../client/transport-error.js';
import type { BrokerOptions } from './connection.types.js';

export type Library = typeof import('@nats-io/transport-node');
export type Role = 'worker' | 'caller';

const PASSED_ON = ['user', 'pass', 'token', 'authenticator', 'tls', 'name', 'inboxPrefix'] as const;
export const BROKER_OPTIONS = ['servers', 'connection', ...PASSED_ON];

/** The library gives up after ten attempts, and takes minutes to notice a broker that has gone silent. */
const STAYING_CONNECTED: ConnectionOptions = {
  maxReconnectAttempts: -1,
  reconnectTimeWait: 250,
  pingInterval: 10_000,
  timeout: 5000,
  noAsyncTraces: true,
};

export function loadLibrary(): Promise<Library> {
  return import('@nats-io/transport-node').catch((error) => {
    if (!hasCode(error, 'ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND')) throw error;
    return throwDefinitionError(
      'NATS needs a package',
      'run npm install @nats-io/transport-node@3.4',
    );
  });
}

function decodeSafely(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a bare % is a character of the password
  }
}

/** The library ignores the credentials in a URL, and its scheme. */
function optionsInUrl(url: string): ConnectionOptions {
  const [, scheme, user, pass] = /^(?:(\w+):\/\/)?(?:([^:]*)(?::(.*))?@)?/s.exec(url) ?? [];
  const tls = scheme?.toLowerCase() === 'tls' ? { tls: {} } : {};
  if (user === undefined) return tls;
  return pass === undefined
    ? { ...tls, token: decodeSafely(user) }
    : { ...tls, user: decodeSafely(user), pass: decodeSafely(pass) };
}

function serversOf({ servers = '127.0.0.1:4222' }: BrokerOptions): string[] {
  const urls = [servers].flat();
  if (urls.length === 0 || urls.some((url) => typeof url !== 'string' || url === ''))
    throwDefinitionError('NATS', 'servers must be one or more URLs like nats://127.0.0.1:4222.');
  return urls;
}

/** For a server given by its IP address, the library checks the certificate against `localhost`. */
function checkingAddresses(servers: readonly string[]): object {
  const { isIP } = process.getBuiltinModule('node:net');
  const { checkServerIdentity } = process.getBuiltinModule('node:tls');
  const hosts = servers.map((url) => url.replace(/^\w+:\/\/\[?|\]?(:\d+)?\/?$/g, ''));
  const local = hosts.filter((host) => isIP(host) || host === 'localhost');
  const check: typeof checkServerIdentity = (name, certificate) => {
    const names = name !== 'localhost' ? [name] : local.length > 0 ? local : hosts;
    const errors = names.map((one) => checkServerIdentity(one, certificate));
    return errors.includes(undefined) ? undefined : errors[0];
  };
  return { checkServerIdentity: check };
}

/** With `leaving`, it connects to any broker that this earlier connection has learnt of. */
export async function connect(
  library: Library,
  options: BrokerOptions,
  role: Role,
  leaving?: NatsConnection,
): Promise<NatsConnection> {
  const urls = serversOf(options);
  const servers = urls.map((url) =>
    withoutCredentials(url.includes('://') ? url : `nats://${url}`),
  );
  const odd = servers.find((url) => !/^(nats|tls):\/\/[^/]+\/?$/i.test(url));
  if (odd)
    throwDefinitionError(
      'NATS',
      `${odd} is not the URL of a broker, like nats://127.0.0.1:4222. It takes no API's name.`,
    );
  const given = PASSED_ON.filter((key) => options[key] !== undefined).map((key) => [
    key,
    options[key],
  ]);
  const all = Object.assign(
    // A worker that is no longer let in exits, which its supervisor sees. A caller has none, so it keeps trying.
    { ...STAYING_CONNECTED, ignoreAuthErrorAbort: role === 'caller' },
    ...urls.map(optionsInUrl),
    Object.fromEntries(given),
  );
  if (all.tls || leaving?.info?.tls_required)
    all.tls = { ...checkingAddresses(servers), ...all.tls };
  try {
    if (!leaving) return await library.connect({ ...all, servers });
    const known = leaving.getServers().map(({ listen }) => listen);
    const next = await library.connect({ ...all, servers: known });
    // The library forgets a broker that refuses its first attempt, but the one that is left may be back.
    next.setServers([...new Set([...known, ...next.getServers().map(({ listen }) => listen)])]);
    return next;
  } catch (cause) {
    const reason = messageOf(cause) || propertyOf(cause, 'code');
    throw new TransportError(`Cannot connect to ${servers.join(', ')}: ${reason}`, { cause });
  }
}
