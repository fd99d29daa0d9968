/** Streams between this version and 0.2.0, which knows no ids. */
import { createRequire } from 'node:module';
import { createClient } from 'mcbain/client';
import { serve } from 'mcbain/http';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { broker, clientOn, gatewayProcess, workerOn } from '../../support/broker.js';
import { createFeed } from '../../support/feed.js';
import { buildRelease } from '../../support/release.js';
import { served, serverProcess } from '../../support/servers.js';

const reconnect = true;
const old = {};

beforeAll(async () => {
  const cwd = await buildRelease('a38795f');
  const { resolve } = createRequire(`${cwd}/`);
  for (const entry of ['', '/http', '/client', '/nats'])
    Object.assign(old, await import(resolve(`mcbain${entry}`)));
  expect(old.withId).toBeUndefined();
  const watch = old.provide('watch').callback(async function* () {
    yield* [1, 2];
  });
  old.api = old.createApi({ name: 'Test', topics: { T: old.topic({ methods: [watch] }) } });
  old.gateway = (url) =>
    serverProcess([`${cwd}/dist/bin.js`, 'serve', `${url}/Test`, '--port', '0']);
});

async function closing(opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

const readAll = async (client, options) =>
  Array.fromAsync(await client.call('t.watch', {}, options));

test('its clients and its gateway get the plain items of a stream with ids', async () => {
  const feed = createFeed();
  const { url: servers } = await broker();
  await workerOn(servers, feed.api);
  const url = await served(feed.api, { jsonRpc: true });
  const gateway = await old.gateway(servers);
  const headers = { 'last-event-id': '--0' };
  feed.push(1, 2, 'end');
  for (const client of [
    old.createClient(url, { headers }),
    old.createClient(url, { headers, batch: true, native: true }),
    old.createClient((await gatewayProcess(`${servers}/Test`)).url, { headers }),
    await closing(old.createNatsClient('Test', { servers, headers })),
  ])
    expect(await readAll(client)).toEqual([1, 2]);
  expect(await readAll(createClient(gateway.url, { headers }), { reconnect })).toEqual([1, 2]);
});

test('its server gives a first stream, and is not trusted to resume one', async () => {
  const feed = createFeed();
  const server = await serve(feed.api, { port: 0, signals: [], closeTimeout: 0 });
  const client = createClient(server.url);
  const items = await client.call('t.watch', {}, { reconnect });
  feed.push(1);
  await items.next();
  await server.close();
  await closing(old.serve(old.api, { port: Number(new URL(server.url).port), signals: [] }));
  await expect(items.next()).rejects.toThrow('cannot resume');
  expect(await readAll(client, { reconnect })).toEqual([1, 2]);
});

test('so does its worker, also behind a gateway', async () => {
  const { url: servers } = await broker();
  const worker = await workerOn(servers, createFeed().api, { closeTimeout: 0 });
  const gateway = await gatewayProcess(`${servers}/Test`);
  const clients = [await clientOn(servers, 'Test'), createClient(gateway.url)];
  const streams = await Promise.all(clients.map((one) => one.call('t.watch', {}, { reconnect })));
  await worker.close();
  await closing(old.serveNats(old.api, { servers, signals: [] }));
  for (const items of streams)
    await expect(items.next()).rejects.toMatchObject({ code: 'TransportError', status: 501 });
  for (const client of clients) expect(await readAll(client, { reconnect })).toEqual([1, 2]);
});
