import type { IncomingMessage } from 'node:http';
import type { Service } from '../service.js';
import type { NodeExchange } from './exchange.js';
import { send } from './send.js';

/** Answers one request of Node's. A shutdown waits for it from its first byte to the last of its reply. */
export function requestHandler(
  service: Service<IncomingMessage>,
): (exchange: NodeExchange) => Promise<void> {
  const { shutdown } = service.endpoint;
  return async (exchange) => {
    const slot = shutdown.enter(exchange);
    const reply = await service.answer(exchange);
    if (exchange.rethrown) {
      shutdown.leave(slot);
      throw exchange.rethrown.error;
    }
    if (service.isClosing && exchange.ownsRequest) reply.headers.connection = 'close';
    const streaming = send(reply, exchange, service.report);
    if (streaming) await streaming;
    shutdown.leave(slot);
  };
}
