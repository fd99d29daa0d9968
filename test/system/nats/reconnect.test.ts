import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { provide, withId } from 'mcbain';
import { createClient } from 'mcbain/client';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { broker, clientOn, gatewayProcess, workerOn } from '../../support/broker.js';
import { createFeed, take } from '../../support/feed.js';

const reconnect = true;

const CLIENTS = {
  'the NATS client': (url, options) => clientOn(url, 'Test', options),
  'a gateway': async (url, options) =>
    createClient((await gatewayProcess(`${url}/Test`)).url, options),
};

describe.each(Object.entries(CLIENTS))('through %s', (_, connect) => {
  async function setUp() {
    const feed = createFeed();
    const started = await broker();
    const work = () => workerOn(started.url, feed.api, { closeTimeout: 0 });
    const worker = await work();
    let token = 0;
    const headers = () => ({ authorization: `Bearer ${++token}` });
    const client = await connect(started.url, { headers, native: true });
    return { feed, started, work, worker, items: await client.call('t.watch', {}, { reconnect }) };
  }

  test("a stream outlives its worker and its broker, and then throws a worker's refusal", async () => {
    const { feed, started, work, worker, items } = await setUp();
    const first = take(items, 40);
    await worker.close();
    const dates = Array.from({ length: 40 }, (_, ms) => new Date(ms));
    feed.push(...dates);
    const second = await work();
    expect(await first).toEqual(dates);
    expect(feed.calls.at(-1)['last-event-id']).toBe('%C3%A9%0A0');
    expect(feed.calls.at(-1).authorization).not.toBe(feed.calls[0].authorization);

    started.child.kill('SIGKILL');
    await once(started.child, 'exit');
    feed.push(1, 2);
    await broker({ port: started.port });
    expect(await take(items, 2)).toEqual([1, 2]);

    feed.refusal = 'Unauthorized';
    await work();
    await second.close();
    await expect(items.next()).rejects.toMatchObject({ code: 'Unauthorized' });
  });

  test('a stream whose last item had no id throws', async () => {
    const { feed, worker, items } = await setUp();
    feed.push(1, 'no id');
    await take(items, 2);
    await worker.close();
    await expect(items.next()).rejects.toThrow('no id to resume from');
  });
});

test('closing the client ends a stream that is waiting to reconnect', async () => {
  const { url } = await broker();
  const worker = await workerOn(url, createFeed().api, { closeTimeout: 0 });
  const client = await clientOn(url, 'Test');
  const next = (await client.call('t.watch', {}, { reconnect })).next().catch((error) => error);
  await worker.close();
  await client.close();
  expect(await next).toMatchObject({ code: 'TransportError', message: 'The client was closed' });
});

test("a broker's refusal is not retried", async () => {
  const config = (deny) => `no_auth_user: app
    authorization { users: [{ user: app, password: x, permissions: { publish: { deny: "${deny}" } } }] }`;
  const { url, child, output } = await broker({ config: config('other') });
  const worker = await workerOn(url, createFeed().api, { closeTimeout: 0 });
  const items = await (await clientOn(url, 'Test')).call('t.watch', {}, { reconnect });
  writeFileSync(child.spawnargs[2], config('mcbain.Test.>'));
  child.kill('SIGHUP');
  await vi.waitUntil(() => output.stderr.includes('Reloaded server configuration'));
  await worker.close();
  await expect(items.next()).rejects.toThrow('Permissions Violation');
});

test("a gateway's events have the worker's ids", async () => {
  const { url } = await broker();
  const feed = createFeed();
  await workerOn(url, feed.api);
  feed.push(1, 2, 'end');
  const answer = await fetch(`${(await gatewayProcess(`${url}/Test`)).url}/t/watch`, {
    headers: { accept: 'text/event-stream', 'last-event-id': '%C3%A9%0A1' },
  });
  expect(await answer.text()).toBe(
    'id: %C3%A9%0A1\n\nid: %C3%A9%0A2\ndata: 2\n\nevent: end\ndata: {}\n\n',
  );
});

test('an id counts towards max_payload, and bytes are split around it', async () => {
  const { url } = await broker({ config: 'max_payload: 2048' });
  const id = 'x'.repeat(500);
  const large = provide('m').callback(async function* () {
    yield withId(id, new Uint8Array(5000));
    yield withId(id, 'x'.repeat(1800));
  });
  await workerOn(url, apiOf(large), { onError() {} });
  const items = await (await clientOn(url, 'Test')).call('t.m', {}, { reconnect });
  expect(Buffer.concat(await take(items, 4))).toHaveLength(5000);
  await expect(items.next()).rejects.toMatchObject({ code: 'ContentTooLarge' });
});
