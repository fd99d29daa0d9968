import { toManifest } from 'mcbain/describe';
import { gatewayProcess } from '../../support/broker.js';
import type { Way } from '../way.types.js';
import { clientAt } from './default-address.js';
import { headAt } from './head.js';
import { rpcAt } from './json-rpc.js';
import { startWorker } from './nats.js';
import type { CallerAt } from './server.js';

/** `mcbain serve` in front of a worker, with each of its callers. The side that closes is the worker. */
export function gateways(brokerUrl: () => string): Way[] {
  // A gateway is a process, and reads its manifest once. So cells with the same manifest share one.
  const processes = new Map<string, Promise<{ url: string }>>();

  const way = (name: string, callerAt: CallerAt): Way => ({
    name,
    transport: 'nats',
    async start(api, options) {
      const { close } = await startWorker(api, brokerUrl(), options);
      const key = JSON.stringify(toManifest(api));
      if (!processes.has(key))
        processes.set(key, gatewayProcess(`${brokerUrl()}/Test`, ['--json-rpc']));
      // A worker that is left behind would take the calls of later cells.
      const { url } = await processes.get(key).catch(async (error) => {
        await close();
        throw error;
      });
      return { url, close, ...callerAt(url, options.headers) };
    },
  });

  return [
    way('gateway', clientAt),
    way('HEAD on a gateway', headAt),
    way('JSON-RPC on a gateway', rpcAt),
  ];
}
