import { setTimeout as sleep } from 'node:timers/promises';
import { MethodError, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { beforeAll, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import {
  broker,
  clientOn,
  gatewayProcess,
  plainConnection,
  workerOn,
  workerProcess,
} from '../../support/broker.js';
import { raw } from '../../support/servers.js';

const DEADLINE_MS = 1500;
const never = () => new Promise(() => {});
const signals = [];
const attempts = { refused: 0, halfway: 0 };
function busy(name) {
  attempts[name]++;
  throw new MethodError('Busy', { status: 429 });
}
const api = apiOf([
  provide('refused')
    .use(() => busy('refused'))
    .callback(() => {}),
  provide('halfway').callback(() => busy('halfway')),
  provide('id')
    .deprecated('', { since: '2023-07-01' })
    .callback((_, { id }) => id),
  provide('stuck').timeout(20).callback(never),
  provide('silent')
    .timeout(20)
    .callback(async function* () {
      yield await never();
    }),
  provide('waits').callback((_, { signal }) => {
    signals.push(signal);
    return sleep(60_000, 1, { signal });
  }),
  provide('slowly').callback(async function* () {
    yield await sleep(DEADLINE_MS + 200, 'late');
  }),
]);

let servers = '';
let gateway: Awaited<ReturnType<typeof gatewayProcess>>;
beforeAll(async () => {
  ({ url: servers } = await broker());
  await workerOn(servers, api, { concurrency: 1, requestId: true });
  gateway = await gatewayProcess(`${servers}/Test`, ['--deadline', String(DEADLINE_MS)]);
});

test.each(['t.stuck', 't.silent'])(
  "the timeout of %s frees the worker's one place",
  async (name) => {
    for (const client of [await clientOn(servers, 'Test'), createClient(gateway.url)]) {
      await expect(client.call(name)).rejects.toMatchObject({ code: 'Timeout', status: 504 });
      expect(await client.call('t.id')).toHaveLength(36);
    }
  },
);

test("the gateway's deadline answers 504, aborts the method, and is reported", async () => {
  const { status, text } = await raw(`${gateway.url}/t/waits`, {
    headers: { 'x-request-id': 'abc' },
  });
  expect([status, JSON.parse(text).code]).toEqual([504, 'TransportError']);
  await expect.poll(() => signals.map(({ aborted }) => aborted)).toEqual([true]);
  await expect.poll(() => gateway.output.stderr).toMatch(/^POST \/t\/waits: .*request id: abc$/ms);
});

test('a stream outlasts the deadline, even before its first item', async () => {
  expect(await Array.fromAsync(await createClient(gateway.url).call('t.slowly'))).toEqual(['late']);
});

test('a worker sends the id back, and a gateway only with --log', async () => {
  const reply = await (await plainConnection(servers)).request('mcbain.Test.t.id', '{}');
  expect(reply.headers.get('x-request-id')).toBe(reply.json());
  const { headers } = await raw(`${gateway.url}/t/id`);
  expect([headers['x-request-id'], headers.deprecation]).toEqual([undefined, '@1688169600']);
});

test("an id that the gateway made is in its answer, both access logs and the worker's fault", async () => {
  const worker = await workerProcess(servers, ['--log']);
  const logging = await gatewayProcess(worker.url, ['--log']);
  const id = (await raw(`${logging.url}/t/crash`)).headers['x-request-id'];
  for (const { output } of [worker, logging])
    await expect.poll(() => output.stdout).toContain(`"id":"${id}","method":"t.crash"`);
  await expect.poll(() => worker.output.stderr).toContain(`request id: ${id}`);
});

test("a gateway's caller retries only what the worker has not run", async () => {
  const client = createClient(gateway.url, { retry: 1 });
  for (const name of ['t.refused', 't.halfway'])
    await expect(client.call(name)).rejects.toMatchObject({ code: 'Busy' });
  expect(attempts).toEqual({ refused: 2, halfway: 1 });
});
