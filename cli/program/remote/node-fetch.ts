import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Answer } from '../../../src/transports/client/answer.js';
import type { Fetch } from '../../../src/transports/client/request.js';

function answerOf(response: IncomingMessage, maxBytes: number): Answer {
  const chunks: AsyncIterator<Buffer> = response[Symbol.asyncIterator]();
  let size = 0;
  const read = async (): Promise<IteratorResult<Buffer>> => {
    const step = await chunks.next();
    size += step.value?.length ?? 0;
    if (size > maxBytes) throw new Error(`the answer is over ${maxBytes} bytes`);
    return step;
  };
  return {
    status: response.statusCode ?? 0,
    headers: { get: (name) => response.headers[name]?.toString() ?? null },
    body: { getReader: () => ({ read, cancel: async () => response.destroy() }) },
  };
}

async function send(sent: ClientRequest, body: string | FormData | undefined): Promise<void> {
  if (typeof body === 'object') await (await import('./multipart.js')).sendForm(sent, body);
  else sent.end(body);
}

/** Node's own `fetch` knows no sockets, gives up on a long call, and takes longer to load than a call takes. */
export function nodeFetch(base: string, maxBytes = Number.POSITIVE_INFINITY): Fetch {
  const socketPath = base.startsWith('unix:') ? base.slice('unix:'.length) : undefined;
  return (url, { method, headers, body, signal }) =>
    new Promise((resolve, reject) => {
      const { request } = /^https/i.test(base)
        ? process.getBuiltinModule('node:https')
        : process.getBuiltinModule('node:http');
      const target = socketPath ? `http://localhost${url.slice(base.length)}` : url;
      const sent = request(target, { method, headers, signal, socketPath, agent: false })
        .on('response', (response) => resolve(answerOf(response, maxBytes)))
        .on('error', reject)
        // Node reports nothing else for an answer such as 101 Switching Protocols.
        .on('close', () => reject(new Error('it was closed without an answer')));
      send(sent, body).catch((error) => sent.destroy(error));
    });
}
