/** Node's request, as the parts of a Fetch `Request`. */

import { BadRequest } from '../../../core/errors/errors.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import type { Limits } from '../options.js';
import type { RequestParts } from '../platform.types.js';
import { bodyTooLarge, requestCutOff } from '../refusals.js';
import { mediaTypeOf } from '../request/body.js';
import { isRead } from '../request/paths.js';
import { onClose } from './disconnect.js';
import type { NodeExchange } from './exchange.js';
import { hostBody } from './host-body.js';

function urlOf(exchange: NodeExchange): string {
  const { request, authority = exchange.header('host') ?? 'localhost' } = exchange;
  const root = URL.parse(`${'encrypted' in request.socket ? 'https' : 'http'}://${authority}`);
  // A Host header with a path or a query in it would change the path that a handler sees.
  if (!root || root.href !== `${root.origin}/`)
    throw new BadRequest('The Host header is not the name of a host');
  // Express takes the path at which it has mounted the listener out of `url`.
  return root.origin + (propertyOf(request, 'baseUrl') ?? '') + exchange.url;
}

/** Reads only what is asked for. Cancelling drops the rest, since closing could lose the reply. */
function bodyOf(exchange: NodeExchange, limits: Required<Limits>): ReadableStream<Uint8Array> {
  const { request, response } = exchange;
  const tooLarge = (): Error => bodyTooLarge({ ...limits, body: limits.upload });
  if (Number(exchange.header('content-length')) > limits.upload) throw tooLarge();
  if (exchange.isReadByHost)
    return ReadableStream.from([hostBody(request, mediaTypeOf(exchange), limits)]);
  let isInvited = !exchange.awaitsContinue;
  let stop: (error?: Error) => void;
  return new ReadableStream(
    {
      start(controller): void {
        let size = 0;
        function onData(data: Buffer): void {
          request.pause();
          size += data.length;
          if (size > limits.upload) stop(tooLarge());
          else controller.enqueue(data);
        }
        const onEnd = (): void => (request.aborted ? stop(requestCutOff()) : controller.close());
        stop = (error) => {
          request.off('data', onData).off('end', onEnd).resume();
          controller.error(error); // does nothing to a stream that has ended
        };
        request.pause().on('data', onData).on('end', onEnd);
        onClose(request, response, () => request.readableEnded || stop(requestCutOff()));
      },
      pull(): void {
        if (!isInvited && !response.headersSent) response.writeContinue();
        isInvited = true;
        request.resume();
      },
      cancel: () => stop(),
    },
    { highWaterMark: 0 },
  );
}

export function requestOf(exchange: NodeExchange, limits: Required<Limits>): RequestParts {
  const url = urlOf(exchange);
  return { url, body: exchange.hasBody && !isRead(exchange) ? bodyOf(exchange, limits) : null };
}
