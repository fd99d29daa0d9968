import { setTimeout as sleep } from 'node:timers/promises';
import { postgresStore } from 'mcbain/policies';
import { beforeAll, expect, test } from 'vitest';
import { postgres } from '../../support/databases.js';
import { burst, countOf, service } from './service.js';

let database: Awaited<ReturnType<typeof postgres>>;
beforeAll(async () => {
  database = await postgres();
});

const serviceOn = (TABLE, env = {}) => service({ POSTGRES: database.url, TABLE, ...env });

/** A server whose method is running, and the reply that it owes. */
async function running(table, env = { LEASE: '1' }) {
  const server = await serviceOn(table, { HOLD: '1', ...env });
  const reply = server.post('create');
  reply.catch(() => {});
  await expect.poll(server.runs).toBe(1);
  return { ...server, reply };
}

test('50 simultaneous retries across two processes run the method once', async () => {
  const servers = [
    await serviceOn('burst', { HOLD: '1' }),
    await serviceOn('burst', { HOLD: '1' }),
  ];
  const replies = [];
  const calls = burst(servers, 50, 'create').map(async (reply) => replies.push(await reply));
  await expect.poll(() => countOf(replies, 409)).toBe(49);
  for (const server of servers) server.release();
  await Promise.all(calls);
  expect(replies.at(-1).status).toBe(201);
  expect(await Promise.all(burst(servers, 50, 'create'))).toEqual(Array(50).fill(replies.at(-1)));
  expect(servers[0].runs() + servers[1].runs()).toBe(1);
});

test('a method keeps its key for longer than a lease, and a process that is killed frees it', async () => {
  const other = await serviceOn('killed');
  const first = await running('killed', { LEASE: '2' });
  await sleep(2500);
  expect(await other.post('create')).toMatchObject({ status: 409 });
  first.child.kill('SIGKILL');
  await expect
    .poll(() => other.post('create'))
    .toMatchObject({ status: 201, body: { pid: other.child.pid } });
});

test('a process that was frozen beyond its lease gives way to the retry', async () => {
  const other = await serviceOn('frozen');
  const first = await running('frozen');
  const taken = { status: 201, body: { pid: other.child.pid } };
  first.child.kill('SIGSTOP');
  await expect.poll(() => other.post('create')).toMatchObject(taken);
  first.release();
  first.child.kill('SIGCONT');
  expect(await first.reply).toMatchObject({ status: 409, body: { code: 'IdempotencyKeyInUse' } });
  expect(await first.post('create')).toMatchObject(taken);
});

test('while the store is down no call starts, and an outcome is stored once it is back', async () => {
  const first = await running('down', { LEASE: '9' });
  await database.stop();
  first.release();
  const reply = await first.reply;
  expect(reply.status).toBe(201);
  expect(await first.post('create', 'bo')).toMatchObject({ status: 500 });
  await expect.poll(() => first.output.stderr).toContain('fault The store of idempotent() failed');
  await database.restart();
  await expect.poll(() => first.post('create')).toEqual(reply);
  expect(first.runs()).toBe(1);
});

test('only the token that holds a key can change it, and what has expired is swept', async () => {
  const pool = database.pool();
  await pool.query('CREATE SCHEMA billing');
  const open = () => postgresStore(pool, { table: 'billing.keys' });
  const store = open();
  for (const id of ['kept', 'expired']) await store.claim(id, 'mine', 'f');
  await store.finish('kept', 'other', 'wrong', 60);
  await store.release('kept', 'other');
  expect([await store.renew('kept', 'other'), await store.renew('kept', 'mine')]).toEqual([
    false,
    true,
  ]);
  await store.finish('kept', 'mine', 'right', 60);
  await store.finish('expired', 'mine', 'old', 0);
  expect(await open().claim('kept', 'other', 'g')).toEqual({ fingerprint: 'f', outcome: 'right' });
  await expect
    .poll(async () => (await pool.query('SELECT id FROM billing.keys')).rows)
    .toEqual([{ id: 'kept' }]);
});
