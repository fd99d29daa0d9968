/** Loads the NATS client, and connects to a broker. */
import type { ConnectionOptions, NatsConnection } from '@nats-io/transport-node';
import { DefinitionError } from '../../index.js';
import type { NatsOptions } from '../bus.types.js';

export type JetStream = typeof import('@nats-io/jetstream');

/** By default the library gives up after ten attempts, and takes minutes to notice a silent broker. */
const DEFAULTS: ConnectionOptions = {
  maxReconnectAttempts: -1,
  reconnectTimeWait: 250,
  pingInterval: 5000,
  timeout: 5000,
  ignoreAuthErrorAbort: true,
  noAsyncTraces: true,
};

function missingPeer(cause: NodeJS.ErrnoException): never {
  if (!cause.code?.endsWith('MODULE_NOT_FOUND')) throw cause;
  throw new DefinitionError(
    'createBus(): nats needs two packages. Run npm install @nats-io/transport-node @nats-io/jetstream',
  );
}

export const loadJetStream = (): Promise<JetStream> =>
  import('@nats-io/jetstream').catch(missingPeer);

function urlOf(server: string): URL {
  const url = URL.parse(server.includes('://') ? server : `nats://${server}`);
  if (url?.host && /^(nats|tls):$/.test(url.protocol)) return url;
  // The text may hold a password, so it is not shown.
  throw new DefinitionError('createBus(): nats.servers must be URLs like nats://127.0.0.1:4222.');
}

/** The library reads neither the scheme of a URL nor its credentials. */
function optionsOf({ protocol, username, password }: URL): ConnectionOptions {
  const { unescape: decode } = process.getBuiltinModule('node:querystring');
  const [user, pass] = [decode(username), decode(password)];
  return {
    ...(protocol === 'tls:' && { tls: {} }),
    ...(pass ? { user, pass } : user && { token: user }),
  };
}

export async function connect({
  servers = '127.0.0.1:4222',
}: NatsOptions): Promise<NatsConnection> {
  const library = await import('@nats-io/transport-node').catch(missingPeer);
  const urls = [servers].flat().map(urlOf);
  const hosts = urls.map(({ host }) => host);
  try {
    return await library.connect(
      Object.assign({ ...DEFAULTS, servers: hosts }, ...urls.map(optionsOf)),
    );
  } catch (cause) {
    throw new Error(`The event bus cannot connect to ${hosts.join(', ')}: ${cause}`, { cause });
  }
}
