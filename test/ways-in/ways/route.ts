import { once } from 'node:events';
import { createServer } from 'node:http';
import { createListener } from 'mcbain/http';
import type { Way } from '../way.types.js';
import { hostOptions, post } from './server.js';

async function* itemsOf(reply: Response): AsyncGenerator<unknown> {
  if (!reply.headers.get('content-type').includes('jsonl')) return yield* reply.body;
  let rest = '';
  for await (const text of reply.body.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    for (const item of lines.map((line) => JSON.parse(line))) {
      if (item.$error) throw item.$error;
      yield item;
    }
  }
}

/** A caller that knows nothing of mcbain, and a listener in a server of the user's own. */
export const route: Way = {
  name: 'route',
  transport: 'http',
  async start(api, options) {
    const listener = createListener(api, hostOptions(options));
    const server = createServer(listener).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    async function send(method, params, signal): Promise<Response> {
      const reply = await post(`${url}/routes/${method}`, params, options.headers, signal);
      if (!reply.ok) throw await reply.json();
      return reply;
    }
    return {
      url,
      call: async (...given) => JSON.parse((await (await send(...given)).text()) || 'null'),
      async open(...given) {
        const reply = await send(...given);
        const items = itemsOf(reply);
        const leave = () => (reply.body.locked ? items.return() : reply.body.cancel());
        return { next: () => items.next(), return: leave };
      },
      close: listener.close,
      dispose: () => server.close().closeAllConnections(),
    };
  },
};
