import { once } from 'node:events';
import { QueryClient } from '@tanstack/query-core';
import { BadRequest, provide, withId } from 'mcbain';
import { methodsOf, TransportError } from 'mcbain/client';
import { serve } from 'mcbain/http';
import { createQueries } from 'mcbain/query';
import { serveSocket } from 'mcbain/socket';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { apiOf, socketClient, socketUrl } from '../../support/sockets.js';

const VALUES = { at: new Date(5), big: 2n ** 70n, set: new Set([1]), bytes: new Uint8Array([7]) };
const LARGE = Uint8Array.from({ length: 2 ** 21 }, (_, at) => at % 251);
const aborted = [];

const api = apiOf([
  provide('double')
    .param('value', 'integer')
    .callback(({ value }) => value * 2),
  provide('nothing').callback(() => {}),
  provide('values').callback(() => VALUES),
  provide('fail')
    .throws('Late', { status: 409, data: v.object({ at: v.date() }) })
    .callback((_, { fail }) => fail('Late', { at: new Date(5) })),
  provide('sibling').callback((_, { call }) => call('t.fail')),
  provide('dry')
    .dryRun()
    .callback((_, { dryRun }) => dryRun),
  provide('file').callback(() => new File([LARGE], 'a.bin', { type: 'image/png' })),
  provide('upload')
    .param('file', v.file())
    .callback(async ({ file }) => [file.name, file.type, await file.text()]),
  provide('mixed').callback(async function* () {
    yield* [1, null, new Uint8Array([1, 2]), { end: true }];
  }),
  provide('refused').callback(async function* () {
    yield* [];
    throw new BadRequest('No');
  }),
  provide('wait').callback((_, { signal, id }) =>
    once(signal, 'abort').then(() => aborted.push(id)),
  ),
  provide('hidden')
    .internal()
    .callback(() => 1),
]);

const TARGETS = {
  WebSocket: () => socketUrl(api),
  MessagePort() {
    const { port1, port2 } = new MessageChannel();
    serveSocket(api, port1);
    return port2;
  },
};

describe.each(Object.keys(TARGETS))('over a %s', (kind) => {
  const connect = async (options?) => socketClient(await TARGETS[kind](), options);

  test('many calls in flight each get their own answer', async () => {
    const { t } = methodsOf(await connect());
    const values = Array.from({ length: 900 }, (_, value) => value);
    expect(await Promise.all(values.map((value) => t.double({ value })))).toEqual(
      values.map((value) => value * 2),
    );
    expect(await t.nothing()).toBeUndefined();
    expect(await t.dry({}, { dryRun: true })).toBe(true);
  });

  test("errors are those of the HTTP client, and isError knows a method's own", async () => {
    const client = await connect();
    const errorOf = async (...given) => (await client.safeCall(...given)).error;
    expect(await errorOf('t.double')).toBeInstanceOf(BadRequest);
    expect((await errorOf('t.double', { value: Number.NaN })).rejects).toEqual({
      value: ['number(1)'],
    });
    expect(client.isError(await errorOf('t.fail'), 't.fail', 'Late')).toBe(true);
    expect(client.isError(await errorOf('t.sibling'), 't.sibling')).toBe(false);
    expect(await errorOf('t.refused')).toMatchObject({ status: 400, message: 'No' });
    expect(await errorOf('t.hidden')).toMatchObject({ status: 404 });
  });

  test('native keeps values as they left, in errors too', async () => {
    const client = await connect({ native: true });
    expect(await client.call('t.values')).toEqual(VALUES);
    expect((await client.safeCall('t.fail')).error.data).toEqual({ at: new Date(5) });
    expect((await (await connect()).call('t.values')).at).toBe(new Date(5).toISOString());
  });

  test('files go both ways, and a stream may hold bytes', async () => {
    const client = await connect();
    const file = await client.call('t.file');
    expect([file.name, file.type]).toEqual(['a.bin', 'image/png']);
    expect(Buffer.from(await file.bytes()).equals(LARGE)).toBe(true);
    const sent = new File(['é'], 'b.txt', { type: 'text/plain' });
    expect(await client.call('t.upload', { file: sent })).toEqual(['b.txt', 'text/plain', 'é']);
    expect(await Array.fromAsync(await client.call('t.mixed'))).toEqual([
      1,
      null,
      new Uint8Array([1, 2]),
      { end: true },
    ]);
  });

  test('a timeout, and closing the client, abort the method', async () => {
    const client = await connect({ timeout: 200 });
    const wait = (id) => client.safeCall('t.wait', {}, { headers: { 'x-request-id': kind + id } });
    await client.call('t.nothing', {}, { retry: 0 });
    expect((await wait(1)).error).toMatchObject({ code: 'TransportError', status: 504 });
    await expect.poll(() => aborted).toContain(`${kind}1`);
    const open = wait(2);
    await client.call('t.nothing', {}, { headers: {} });
    await client.close();
    expect((await open).error).toBeInstanceOf(TransportError);
    await expect.poll(() => aborted).toContain(`${kind}2`);
    await expect(client.call('t.nothing')).rejects.toThrow('The client is closed');
  });

  test('mcbain/query works on the client', async () => {
    const options = createQueries(await connect()).queryOptions('t.double', { value: 4 });
    expect(await new QueryClient().fetchQuery(options)).toBe(8);
  });

  test('an option that needs HTTP is refused', async () => {
    const client = await connect();
    await expect(client.call('t.nothing', {}, { get: true })).rejects.toThrow('get needs HTTP');
  });
});

test('a stream resumes on the next server, from its position, with fresh headers', async () => {
  const seen = [];
  const feed = apiOf([
    provide('feed').callback(async function* (_, { lastEventId, headers, signal }) {
      seen.push([lastEventId, headers.get('authorization')]);
      if (lastEventId === undefined) yield withId('é 0');
      else yield withId('1', 'one');
      await once(signal, 'abort');
    }),
  ]);
  const options = { websocket: true, signals: [], closeTimeout: 0 };
  const first = await serve(feed, { ...options, port: 0 });
  let token = 'old';
  const client = socketClient(`${first.url}/ws`, { headers: () => ({ authorization: token }) });
  const items = await client.call('t.feed', {}, { reconnect: true });
  const next = items.next();
  token = 'new';
  await first.close();
  const second = await serve(feed, { ...options, port: Number(new URL(first.url).port) });
  onTestFinished(second.close);
  expect(await next).toEqual({ done: false, value: 'one' });
  expect(seen).toEqual([
    [undefined, 'old'],
    ['é 0', 'new'],
  ]);
  await items.return();
});

describe('with a server that misbehaves', () => {
  async function fake(onConnection) {
    const server = new WebSocketServer({ port: 0, host: '127.0.0.1' });
    await once(server, 'listening');
    server.on('connection', onConnection);
    onTestFinished(() => server.close());
    return `ws://127.0.0.1:${server.address().port}/?token=hunter2`;
  }
  const hello = (socket, heartbeat = 0) =>
    socket.send(JSON.stringify({ hello: 1, message: 1000, heartbeat }));

  test('retry repeats a call that never left, and no other', async () => {
    const connected = vi.fn((socket) => {
      if (connected.mock.calls.length === 1) return socket.terminate();
      hello(socket);
      socket.on('message', () => socket.terminate());
    });
    const { error } = await socketClient(await fake(connected), { retry: 5 }).safeCall('t.m');
    expect(error.message).toMatch(/^The connection to ws:\/\/127.0.0.1:\d+\/ was lost/);
    expect(connected).toHaveBeenCalledTimes(2);
  });

  test.each([
    ['has gone silent', (socket) => hello(socket, 10)],
    ['not from the API', (socket) => socket.send('<html>')],
    ['speaks version 2', (socket) => socket.send('{"hello":2}')],
  ])('a call fails with "%s"', async (text, onConnection) => {
    const { error } = await socketClient(await fake(onConnection)).safeCall('t.m');
    expect(error).toBeInstanceOf(TransportError);
    expect(error.message).toContain(text);
  });
});
