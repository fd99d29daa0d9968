import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Limits } from '../options.js';
import { bodyTooLarge, requestCutOff } from '../refusals.js';
import { onClose } from './disconnect.js';

interface Source {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly awaitsContinue: boolean;
}

/** The body of Node's request. It reads only what is asked for. Cancelling drops the rest, since closing could lose the reply. */
export function bodyStream(exchange: Source, limits?: Limits): ReadableStream<Uint8Array> {
  const { request, response } = exchange;
  let isInvited = !exchange.awaitsContinue;
  let stop: (error?: Error) => void;
  return new ReadableStream(
    {
      start(controller): void {
        let size = 0;
        function onData(chunk: Buffer | string): void {
          // Other middleware may have called `setEncoding`.
          const data =
            typeof chunk === 'string'
              ? Buffer.from(chunk, request.readableEncoding ?? undefined)
              : chunk;
          request.pause();
          size += data.length;
          if (limits && size > limits.body) stop(bodyTooLarge(limits));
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
