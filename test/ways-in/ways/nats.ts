import { createNatsClient, serveNats } from 'mcbain/nats';
import type { StartOptions, Way } from '../way.types.js';
import { callerOf } from './client.js';
import { hostOptions } from './server.js';

export function startWorker(api, servers: string, options: StartOptions) {
  const { concurrency } = options;
  return serveNats(api, { servers, signals: [], concurrency, ...hostOptions(options) });
}

export const nats = (brokerUrl: () => string): Way => ({
  name: 'NATS',
  transport: 'nats',
  async start(api, options) {
    const servers = brokerUrl();
    const worker = await startWorker(api, servers, options);
    const client = await createNatsClient('Test', { servers, headers: options.headers });
    return { ...callerOf(client), close: worker.close, dispose: client.close };
  },
});
