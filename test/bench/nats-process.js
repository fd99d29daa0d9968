/**
 * `node nats-process.js <contender> <worker or caller> <broker> <service>`. It tells its parent when it
 * is ready. A caller then answers each load that it is sent with its rate and 99th percentile.
 */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const [contender, role, servers, name] = process.argv.slice(2);
const WAIT_MS = 10;
const SLOW_MS = 200;

async function moleculerBroker(actions) {
  const { ServiceBroker } = await import('moleculer');
  const nodeID = `${role}-${process.pid}`;
  const broker = new ServiceBroker({ logger: false, transporter: servers, nodeID });
  if (actions) broker.createService({ name: 'math', actions });
  await broker.start();
  return broker;
}

const CONTENDERS = {
  mcbain: {
    async worker() {
      const { createApi, provide, topic } = await import('mcbain');
      const { serveNats } = await import('mcbain/nats');
      const sum = (method) => provide(method).param('one', 'integer').param('two', 'integer');
      const methods = [
        sum('add').callback(({ one, two }) => one + two),
        sum('wait').callback(({ one, two }) => sleep(WAIT_MS, one + two)),
        sum('slow').callback(({ one, two }) => sleep(SLOW_MS, one + two)),
      ];
      const api = createApi({ name, topics: { Math: topic({ methods }) } });
      await serveNats(api, { servers, concurrency: Number(process.env.CONCURRENCY) || undefined });
    },
    async caller() {
      const { createNatsClient } = await import('mcbain/nats');
      return (
        await createNatsClient(name, { servers, timeout: Number(process.env.TIMEOUT) || undefined })
      ).call;
    },
  },
  Moleculer: {
    async worker() {
      const integer = { type: 'number', integer: true };
      const params = { one: integer, two: integer };
      await moleculerBroker({ add: { params, handler: (ctx) => ctx.params.one + ctx.params.two } });
    },
    async caller() {
      const broker = await moleculerBroker();
      await broker.waitForServices('math', 30_000, 50);
      return (method, params) => broker.call(method, params);
    },
  },
};

/** Only the calls that end within `ms` count, so the last ones do not dilute the rate. */
async function load(call, { method, inFlight, ms }) {
  const latencies = [];
  const end = performance.now() + ms;
  async function loop(_, two) {
    for (let one = 0, sent = performance.now(); sent < end; one++) {
      assert.equal(await call(method, { one, two }), one + two);
      const now = performance.now();
      if (now <= end) latencies.push(now - sent);
      sent = now;
    }
  }
  await Promise.all(Array.from({ length: inFlight }, loop));
  const p99 = Float64Array.from(latencies).sort()[Math.floor(latencies.length * 0.99)];
  return { rate: (latencies.length / ms) * 1000, p99 };
}

/** Sends `perSecond` calls however few are answered. Those that succeed within `ms` count. */
async function flood(call, { method, perSecond, ms }) {
  const start = performance.now();
  const calls = [];
  let succeeded = 0;
  const count = () => performance.now() - start <= ms && succeeded++;
  for (let elapsed = 0; elapsed < ms; elapsed = (await sleep(5)) ?? performance.now() - start)
    while (calls.length < (elapsed * perSecond) / 1000)
      calls.push(call(method, { one: 1, two: 2 }).then(count, () => {}));
  await Promise.all(calls);
  return { rate: (succeeded / ms) * 1000 };
}

const call = await CONTENDERS[contender][role]();
process.on('message', async (asked) =>
  process.send(await (asked.perSecond ? flood : load)(call, asked)),
);
process.on('disconnect', () => process.exit());
process.send('ready');
