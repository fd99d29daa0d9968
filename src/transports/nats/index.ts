export { TransportError } from '../client/transport-error.js';
export {
  createNatsClient,
  type NatsClient,
  type NatsClientOptions,
} from './caller/create-nats-client.js';
export type { NatsRequest, WorkerOptions } from './worker/options.js';
export { type NatsWorker, serveNats } from './worker/serve-nats.js';
