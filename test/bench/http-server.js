/** `node http-server.js <contender>` serves both workloads, tells its parent the port, and reports its heap when asked. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createApi, provide, topic } from 'mcbain';
import { order, twoIntegers } from './workloads.js';

const WORKLOADS = [twoIntegers, order];
const pathOf = (workload) => `/${workload.topic}/run`;
const byTopic = (make) =>
  Object.fromEntries(WORKLOADS.map((workload) => [workload.topic, make(workload)]));

async function portOf(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server.address().port;
}

const SERVERS = {
  async mcbain() {
    const { serve } = await import('mcbain/http');
    const topics = byTopic(({ specs, callback }) => {
      const { params, returns } = specs();
      const builder = Object.entries(params).reduce(
        (method, [name, spec]) => method.param(name, spec),
        provide('run'),
      );
      return topic({ methods: [builder.returns(returns).callback(callback)] });
    });
    return new URL((await serve(createApi({ name: 'Bench', topics }), { port: 0 })).url).port;
  },

  /** It parses and answers, and checks nothing. */
  'node:http'() {
    const callbacks = new Map(WORKLOADS.map((workload) => [pathOf(workload), workload.callback]));
    return portOf((request, response) => {
      const chunks = [];
      request.on('data', (chunk) => chunks.push(chunk));
      request.on('end', () => {
        const body = JSON.stringify(
          callbacks.get(request.url)(JSON.parse(Buffer.concat(chunks).toString())),
        );
        response
          .writeHead(200, {
            'content-type': 'application/json',
            'content-length': Buffer.byteLength(body),
          })
          .end(body);
      });
    });
  },

  async Fastify() {
    const app = (await import('fastify')).default();
    for (const workload of WORKLOADS) {
      const schema = { body: workload.jsonSchema(), response: { 200: { type: 'integer' } } };
      app.post(pathOf(workload), { schema }, (request, reply) => {
        reply.send(workload.callback(request.body));
      });
    }
    return new URL(await app.listen({ port: 0, host: '127.0.0.1' })).port;
  },

  async Hono() {
    const [{ Hono }, { getRequestListener }, { parse }] = await Promise.all([
      import('hono'),
      import('@hono/node-server'),
      import('valibot'),
    ]);
    const app = new Hono();
    for (const workload of WORKLOADS) {
      const schema = workload.valibot();
      app.post(pathOf(workload), async (c) =>
        c.json(workload.callback(parse(schema, await c.req.json()))),
      );
    }
    return portOf(getRequestListener(app.fetch));
  },

  async tRPC() {
    const [{ initTRPC }, { createHTTPHandler }] = await Promise.all([
      import('@trpc/server'),
      import('@trpc/server/adapters/standalone'),
    ]);
    const { router, procedure } = initTRPC.create();
    const routes = byTopic(({ valibot, callback }) => ({
      run: procedure.input(valibot()).mutation(({ input }) => callback(input)),
    }));
    return portOf(createHTTPHandler({ router: router(routes) }));
  },
};

process.send(Number(await SERVERS[process.argv[2]]()));
process.on('disconnect', () => process.exit());
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
});
