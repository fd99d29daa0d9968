import type { IncomingMessage } from 'node:http';
import { reportFault } from '../../../endpoint/errors/reporting.js';
import type { HttpOptions } from '../options.js';
import type { Service } from '../service.js';
import type { NodeExchange } from './exchange.js';
import { send } from './send.js';

/** Answers one request of Node's. A shutdown waits for it from its first byte to the last of its reply. */
export function requestHandler(
  service: Service<IncomingMessage>,
  options: HttpOptions<IncomingMessage>,
): (exchange: NodeExchange) => Promise<void> {
  const { shutdown } = service.endpoint;
  const report = (error: unknown, { request }: NodeExchange): void =>
    reportFault(options, error, request);
  return async (exchange) => {
    const slot = shutdown.enter(exchange);
    const reply = await service.answer(exchange);
    if (service.isClosing && exchange.ownsRequest) reply.headers.connection = 'close';
    const streaming = send(reply, exchange, report);
    if (streaming) await streaming;
    shutdown.leave(slot);
  };
}
