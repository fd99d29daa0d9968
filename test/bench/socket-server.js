/** `node socket-server.js <contender>` serves `math.add` on a WebSocket, and answers its parent's questions. */
import { once } from 'node:events';
import * as v from 'valibot';
import { WebSocketServer } from 'ws';

const integer = v.pipe(v.number(), v.integer());
const Params = v.object({ one: integer, two: integer });

async function listen(attach) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  attach(server);
  await once(server, 'listening');
  return `ws://127.0.0.1:${server.address().port}`;
}

const SERVERS = {
  async mcbain() {
    const { createApi, provide, topic } = await import('mcbain');
    const { createBus } = await import('mcbain/events');
    const { serve } = await import('mcbain/http');
    const bus = await createBus({ events: { tick: integer } });
    const methods = [
      provide('add')
        .params(Params)
        .callback(({ one, two }) => one + two),
      provide('publish')
        .param('tick', integer)
        .callback(({ tick }) => bus.publish('tick', tick)),
      provide('watch').callback(async function* (_, { lastEventId, signal }) {
        yield* bus.subscribe('tick', { after: lastEventId, signal });
      }),
    ];
    const api = createApi({ name: 'Bench', topics: { Math: topic({ methods }) } });
    return `${(await serve(api, { port: 0, websocket: true })).url}/ws`;
  },

  async oRPC() {
    const { os } = await import('@orpc/server');
    const { RPCHandler } = await import('@orpc/server/websocket');
    const add = os.input(Params).handler(({ input }) => input.one + input.two);
    const handler = new RPCHandler({ math: { add } });
    return listen((server) => server.on('connection', (socket) => handler.upgrade(socket)));
  },

  async tRPC() {
    const { router, procedure } = (await import('@trpc/server')).initTRPC.create();
    const { applyWSSHandler } = await import('@trpc/server/adapters/ws');
    const add = procedure.input(Params).mutation(({ input }) => input.one + input.two);
    return listen((wss) => applyWSSHandler({ wss, router: router({ math: router({ add }) }) }));
  },
};

const QUESTIONS = {
  cpu() {
    const { user, system } = process.cpuUsage();
    return user + system;
  },
  memory() {
    globalThis.gc();
    return process.memoryUsage();
  },
};

process.send(await SERVERS[process.argv[2]]());
process.on('message', (question) => process.send(QUESTIONS[question]()));
process.on('disconnect', () => process.exit());
