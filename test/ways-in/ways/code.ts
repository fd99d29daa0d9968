import { Readable } from 'node:stream';
import type { Way } from '../way.types.js';

/** A caller in code may get the very stream that the method returned, and closes it as its kind is closed. */
function iteratorOf(stream: AsyncIterable<unknown>, signal: AbortSignal): AsyncIterator<unknown> {
  if (stream instanceof ReadableStream) {
    const reader = stream.getReader();
    const cancel = () => reader.cancel();
    const forget = () => signal.removeEventListener('abort', cancel);
    signal.addEventListener('abort', cancel);
    reader.closed.then(forget, forget);
    return { next: () => reader.read(), return: cancel };
  }
  const items = stream[Symbol.asyncIterator]();
  if (!(stream instanceof Readable)) return items;
  return { next: () => items.next(), return: async () => stream.destroy() };
}

/** A fault reaches a caller in code as it was thrown, without a status. */
function withStatus(cause: { status?: number }): never {
  throw { status: cause?.status ?? 500, cause };
}

export const code: Way = {
  name: 'code',
  transport: 'code',
  async start(api, { closeTimeout, headers, log }) {
    const opened = await api.open(closeTimeout === undefined ? {} : { closeTimeout });
    const send = async (method, params, signal) =>
      opened.call(method, params, { signal, headers, log });
    return {
      call: (...given) => send(...given).catch(withStatus),
      async open(method, params, signal) {
        const items = iteratorOf(await send(method, params, signal).catch(withStatus), signal);
        return { next: () => items.next().catch(withStatus), return: () => items.return() };
      },
      close: opened.close,
    };
  },
};
