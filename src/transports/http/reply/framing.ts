/** The two ways to write a stream: JSON Lines, and server-sent events. */

import { CONTROL_START, EVENTS_TYPE, LINES_TYPE, MARK_END } from '../../../endpoint/wire-format.js';
import { toBase64 } from '../../../manifest/values/base64.js';
import type { Exchange, Framing } from '../exchange.types.js';
import { isOwnClient } from '../method-headers.js';
import { wantsEvents } from '../stream-negotiation.js';
import { COMMENTS, SLOW_CONTROL_LINE, SPACES } from './heartbeats.js';

function lastLine(control: string, { exitCode }: Exchange): string {
  return `{${control}${exitCode === undefined ? '' : `,"$exitCode":${exitCode}`}}\n`;
}

function memberOf(item: string | Uint8Array): string {
  return typeof item === 'string' ? item && `,"$item":${item}` : `,"$bytes":"${toBase64(item)}"`;
}

/** One item a line, and control lines for an error and for the end. */
export const LINES: Framing = {
  type: LINES_TYPE,
  heartbeat: (exchange) => (exchange.header(MARK_END) ? SLOW_CONTROL_LINE : SPACES),
  item(item, exchange, id) {
    if (id !== undefined) return `{"$id":${JSON.stringify(id)}${memberOf(item)}}\n`;
    if (typeof item === 'string')
      return item.startsWith(CONTROL_START) ? `{"$item":${item}}\n` : `${item}\n`;
    return isOwnClient(exchange) ? `{"$bytes":"${toBase64(item)}"}\n` : `"${toBase64(item)}"\n`;
  },
  error: (problem, exchange) => lastLine(`"$error":${problem}`, exchange),
  end: (exchange) => (exchange.header(MARK_END) ? lastLine('"$end":true', exchange) : undefined),
};

/** Server-sent events (SSE). JSON and ids have no line breaks, so neither can forge an event. */
export const EVENTS: Framing = {
  type: EVENTS_TYPE,
  heartbeat: () => COMMENTS,
  item(item, _, id) {
    const data = typeof item === 'string' ? item : `"${toBase64(item)}"`;
    return `${id === undefined ? '' : `id: ${id}\n`}${data && `data: ${data}\n`}\n`;
  },
  error: (problem) => `event: error\ndata: ${problem}\n\n`,
  end: () => 'event: end\ndata: {}\n\n',
};

export const framingFor = (exchange: Exchange): Framing => (wantsEvents(exchange) ? EVENTS : LINES);
