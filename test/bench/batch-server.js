/** `node batch-server.js <contender>` serves `math.add` to batches, and tells its parent the URL. */
import { once } from 'node:events';
import * as v from 'valibot';

const integer = v.pipe(v.number(), v.integer());
const Params = v.object({ one: integer, two: integer });

const SERVERS = {
  async mcbain() {
    const { createApi, provide, topic } = await import('mcbain');
    const { serve } = await import('mcbain/http');
    const add = provide('add')
      .params(Params)
      .callback(({ one, two }) => one + two);
    const api = createApi({ name: 'Bench', topics: { Math: topic({ methods: [add] }) } });
    return (await serve(api, { port: 0, jsonRpc: true })).url;
  },

  async tRPC() {
    const { router, procedure } = (await import('@trpc/server')).initTRPC.create();
    const { createHTTPServer } = await import('@trpc/server/adapters/standalone');
    const add = procedure.input(Params).mutation(({ input }) => input.one + input.two);
    const server = createHTTPServer({ router: router({ math: router({ add }) }) });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${server.address().port}`;
  },
};

process.send(await SERVERS[process.argv[2]]());
process.on('disconnect', () => process.exit());
