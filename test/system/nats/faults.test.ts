// Most of the time here is spent waiting, so the tests run together, each with a broker of its own.
import { setTimeout as sleep } from 'node:timers/promises';
import { TransportError } from 'mcbain/nats';
import { test, vi } from 'vitest';
import { broker, clientOn, PROGRAMS, workerProcess } from '../../support/broker.js';
import { serverProcess } from '../../support/servers.js';

const until = (check) => vi.waitUntil(check, 30_000);
const times = (length, make) => Promise.all(Array.from({ length }, (_, index) => make(index)));
const wait = (client, id, ms, padding) =>
  client.safeCall('work.wait', { id: String(id), ms, padding });

async function system(workerCount, args, options) {
  const nats = await broker();
  const workers = await times(workerCount, () => workerProcess(nats.url, args, options));
  return { nats, workers, client: await clientOn(nats.url, 'Shop') };
}

/** Resolves once each of these workers has answered a call. */
const served = (client, workers) =>
  until(async () => {
    const pids = (await times(20, () => wait(client, 'probe', 0))).map(({ value }) => value);
    return workers.every(({ child }) => pids.includes(child.pid));
  });

test.concurrent('SIGTERM under load loses no call', async ({ expect }) => {
  const { workers, client } = await system(2, ['--concurrency', '8']);
  const [leaving] = workers;
  const outcomes = [];
  let sent = 0;
  const load = times(64, async () => {
    while (leaving.child.exitCode === null) outcomes.push(await wait(client, sent++, 10));
  });
  await until(() => leaving.lines('ran').length > 100);
  leaving.child.kill('SIGTERM');
  await load;
  const { code, stderr } = await leaving.done;
  expect([code, stderr.endsWith('setup closed\n')]).toEqual([0, true]);
  expect(outcomes.filter(({ ok }) => !ok)).toEqual([]);
  await until(() => workers.flatMap(({ lines }) => lines('ran')).length >= sent);
  expect(workers.flatMap(({ lines }) => lines('ran'))).toHaveLength(sent);
});

test.concurrent('a program with serveNats finishes its call on SIGTERM', async ({ expect }) => {
  const { nats, client } = await system(0);
  const { child, output, done } = await serverProcess([`${PROGRAMS}/worker.js`, nats.url]);
  const calling = wait(client, 'last', 500);
  await until(() => output.stderr !== '');
  child.kill('SIGTERM');
  expect((await calling).value).toBe(child.pid);
  expect(await done).toMatchObject({ code: 0, stderr: 'ran last\nsetup closed\n' });
});

test.concurrent('SIGTERM loses no call behind methods that block the process', async ({
  expect,
}) => {
  const { workers, client } = await system(1);
  const block = (ms) => client.safeCall('work.block', { ms });
  const bulk = () => times(20, (id) => wait(client, id, 0, 'x'.repeat(200_000)));
  const first = block(1000);
  await sleep(200);
  workers[0].child.kill('SIGTERM');
  // Each bulk is more than Node reads at once, so the worker blocks while it drains, with calls unread.
  const outcomes = (await Promise.all([first, bulk(), block(2500), bulk()])).flat();
  expect(outcomes.filter(({ ok }) => !ok)).toEqual([]);
});

test.concurrent("a killed worker's calls end in a TransportError, and none runs twice", async ({
  expect,
}) => {
  const { workers, client } = await system(2);
  const [killed, other] = workers;
  const ran = () => workers.flatMap(({ lines }) => lines('ran'));
  // Longer than it takes to notice the death, so the other's calls must be told apart.
  const calling = times(40, (id) => wait(client, id, 6000));
  await until(() => ran().length === 40);
  killed.child.kill('SIGKILL');
  const outcomes = await calling;
  const idsOf = (check) => [...outcomes.keys()].filter((id) => check(outcomes[id])).map(String);
  expect(killed.lines('ran')).not.toEqual([]);
  expect(idsOf(({ error }) => error instanceof TransportError)).toEqual(killed.lines('ran'));
  expect(idsOf(({ ok }) => ok)).toEqual(other.lines('ran'));
});

test.concurrent('a worker that blocks its event loop is not given up on', async ({ expect }) => {
  const { nats, client } = await system(1);
  const newcomer = await clientOn(nats.url, 'Shop');
  const blocking = client.call('work.block', { ms: 6000 });
  await sleep(300);
  const behind = [client, newcomer].map((one) => one.call('t.add', { a: 1, b: 2 }));
  expect(await Promise.all([blocking, ...behind])).toEqual(['timed-out', 3, 3]);
});

test.concurrent('workers and clients come back after the broker restarts', async ({ expect }) => {
  const { nats, workers, client } = await system(2);
  const [long, short] = [wait(client, 'long', 6000), wait(client, 'short', 1000)];
  await until(() => workers.flatMap(({ lines }) => lines('ran')).length === 2);
  nats.child.kill('SIGKILL');
  await nats.done;
  await broker({ port: nats.port });
  await served(client, workers);
  // A reply may be lost while its caller reconnects, but no call hangs or runs again.
  for (const { ok, error } of [await long, await short])
    expect(ok || error instanceof TransportError).toBe(true);
  const ran = workers.flatMap(({ lines }) => lines('ran')).filter((id) => id !== 'probe');
  expect(ran.sort()).toEqual(['long', 'short']);
});

test.concurrent('when the broker stops letting them in, a worker exits and a client keeps trying', async ({
  expect,
}) => {
  const { nats, workers, client } = await system(1);
  nats.child.kill('SIGKILL');
  await nats.done;
  const locked = await broker({ port: nats.port, config: 'authorization { token: other }' });
  const { code, stderr } = await workers[0].done;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Authorization.*setup closed/s)]);
  await until(() => locked.output.stderr.split('authentication error').length > 6);
  locked.child.kill('SIGKILL');
  await locked.done;
  await broker({ port: nats.port });
  await served(client, [await workerProcess(nats.url)]);
});

test.concurrent('they fail over in a cluster of three', async ({ expect }) => {
  const member = (routes) =>
    broker({ config: `cluster { name: test, listen: "127.0.0.1:-1", routes: [${routes}] }` });
  const first = await member('');
  const [, seed] = await until(() => /route connections on (\S+)\n/.exec(first.output.stderr));
  const [second, third] = await times(2, () => member(`"nats://${seed}"`));
  // Each is given one broker, and learns of the others from it.
  const workers = await Promise.all([first, second].map(({ url }) => workerProcess(url)));
  const client = await clientOn(first.url, 'Shop');
  await served(client, workers);
  for (const { child, done } of [first, second]) {
    child.kill('SIGKILL');
    await done;
    await served(client, workers);
  }
  expect(await (await clientOn(third.url, 'Shop')).call('t.add', { a: 1, b: 2 })).toBe(3);
});

test.concurrent('a caller that dies in a stream frees the worker', async ({ expect }) => {
  const { nats, workers, client } = await system(1, ['--concurrency', '2']);
  const [{ lines }] = workers;
  const reader = await serverProcess([`${PROGRAMS}/reader.js`, nats.url]);
  await until(() => lines('ran').includes('orphan'));
  reader.child.kill('SIGKILL');
  expect(await client.call('t.add', { a: 1, b: 2 })).toBe(3);
  await expect
    .poll(() => [lines('closed'), lines('aborted')])
    .toEqual([['1000000000'], ['orphan']]);
});

test.concurrent('a stream ends in a TransportError when its worker is killed', async ({
  expect,
}) => {
  const { workers, client } = await system(1);
  const items = await client.call('t.count', { to: 1e9 });
  workers[0].child.kill('SIGKILL');
  const reading = async () => {
    for await (const _ of items);
  };
  await expect(reading()).rejects.toBeInstanceOf(TransportError);
});

test('memory stays flat under a flood', async ({ expect }) => {
  const env = { NODE_OPTIONS: `--expose-gc --import ${PROGRAMS}/memory.js` };
  const { workers, client } = await system(1, ['--concurrency', '1', '--backlog', '10'], { env });
  const [{ child, lines }] = workers;
  const padding = 'x'.repeat(2000);
  async function heldAfter(rounds) {
    for (let round = 0; round < rounds; round++) {
      const outcomes = await times(1000, (id) => wait(client, id, 0, padding));
      expect(outcomes.filter(({ error }) => error?.status !== 503)).toEqual([]);
    }
    const known = lines('holds').length;
    child.kill('SIGUSR2');
    return Number(await until(() => lines('holds')[known]));
  }
  void times(11, (id) => wait(client, id, 600_000));
  const before = await heldAfter(2);
  // The 20,000 calls bring 40 MB.
  expect((await heldAfter(20)) - before).toBeLessThan(2e6);
});
