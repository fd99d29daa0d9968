/** How a caller wants a stream: as lines or as events, and with or without ids. */

import { IDS } from '../../endpoint/wire-format.js';
import type { Exchange } from './exchange.types.js';
import { isOwnClient } from './method-headers.js';

const ACCEPTS_EVENTS = /(^|,)\s*text\/event-stream\s*(,|$|;(?!\s*q=0(\.0*)?\s*(,|$)))/i;

export const acceptsEvents = (exchange: Exchange): boolean =>
  ACCEPTS_EVENTS.test(exchange.header('accept') ?? '');

/** mcbain's own client reads lines, whatever its user has put in `Accept`. */
export const wantsEvents = (exchange: Exchange): boolean =>
  acceptsEvents(exchange) && !isOwnClient(exchange);

/** Lines have ids only for a caller who asks, since earlier clients would refuse a position. */
export const asksForIds = (exchange: Exchange): boolean => exchange.header(IDS) !== undefined;
