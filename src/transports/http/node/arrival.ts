/**
 * Node's `requestTimeout` holds for a whole server, and would cut off a long upload that a method
 * is streaming. So the server of an API that has such a method times its requests itself.
 */

import { MAX_TIMER_MS } from '../../../core/values/promises.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import { paramsOf } from '../../../manifest/params-schema.js';
import { bodyKindOf } from '../../../manifest/whole-body.js';
import type { NodeExchange } from './exchange.js';

export const streamsBodies = (manifest: Manifest): boolean =>
  allMethods(manifest)
    .flatMap(paramsOf)
    .some(({ body, schema }) => body && bodyKindOf(schema) === 'stream');

/** Drops the connection of a request that has not arrived in `ms`, once no call is streaming its body. */
export function limitArrival(exchange: NodeExchange, ms: number): void {
  if (!exchange.hasBody) return;
  const { request, response } = exchange;
  const { socket } = request;
  const timer = setTimeout(
    () => {
      if (request.complete || socket.destroyed) return;
      if (exchange.isBodyStreamed && !response.writableEnded) timer.refresh();
      else socket.destroy();
    },
    Math.min(ms, MAX_TIMER_MS),
  ).unref();
  response.once('close', () => request.complete && clearTimeout(timer));
}
