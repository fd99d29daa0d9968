/** A response of the MCP SDK, as an HTTP reply. `finish` is called once it has been sent or given up. */

import { withClose } from '../../../core/values/generators.js';
import { EVENTS_TYPE } from '../../../endpoint/wire-format.js';
import type { Reply } from '../exchange.types.js';
import { beatUntil, EVENT_COMMENT } from './heartbeats.js';

const eventsOf = ({ body, headers }: Response): Response['body'] =>
  headers.get('content-type')?.startsWith(EVENTS_TYPE) ? body : null;

function piecesOf(
  body: ReadableStream<Uint8Array>,
  finish: () => void,
): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  async function* read(): AsyncGenerator<Uint8Array> {
    try {
      for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
    } finally {
      finish();
    }
  }
  return withClose(read(), () => reader.cancel().then(finish, finish));
}

/** Resolves once a response has something to say. The SDK may start a stream before its call has begun. */
export async function untilFirstEvent(response: Response): Promise<Response> {
  const events = eventsOf(response);
  if (!events) return response;
  const [watched, body] = events.tee();
  const reader = watched.getReader();
  await reader.read();
  reader.cancel().catch(() => {}); // it settles only with the other branch
  return new Response(body, response);
}

export async function mcpReply(response: Response, finish: () => void): Promise<Reply> {
  const { status } = response;
  const { connection: _, ...headers } = Object.fromEntries(response.headers);
  const events = eventsOf(response);
  if (events) return { status, headers, body: piecesOf(events, finish) };
  finish();
  return { status, headers, body: await response.text() };
}

/** The SDK sends nothing until a call has something to say, so a slow one gets its events from here. */
export function slowMcpReply(
  responding: Promise<Response>,
  finish: () => void,
  hangUp: () => void,
): Reply {
  async function* pieces(): AsyncGenerator<string | Uint8Array> {
    yield EVENT_COMMENT;
    const { body } = await mcpReply(yield* beatUntil(responding, EVENT_COMMENT), finish);
    if (typeof body === 'object') yield* body;
    else if (body) yield `event: message\ndata: ${body}\n\n`;
  }
  const headers = {
    'content-type': EVENTS_TYPE,
    'cache-control': 'no-cache',
    'x-accel-buffering': 'no',
  };
  const close = (): void => {
    hangUp();
    finish();
  };
  return { status: 200, headers, body: withClose(pieces(), close) };
}
