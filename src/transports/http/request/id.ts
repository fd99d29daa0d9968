import { REQUEST_ID, requestIdFrom } from '../../../core/call/request-id.js';
import type { Exchange, Reply } from '../exchange.types.js';

/** The id of a request, and of all its calls. It is made on first use. */
export function idOf(exchange: Exchange): string {
  exchange.id ??= requestIdFrom(exchange.header(REQUEST_ID));
  return exchange.id;
}

export function addRequestId({ headers }: Reply, exchange: Exchange): void {
  headers[REQUEST_ID] = idOf(exchange);
}
