import { Agent, get } from 'node:http';
import express from 'express';
import { createApi, middleware, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler, createListener, serve } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { ADAPTERS, listening, raw, served } from '../../support/servers.js';

const apiOf = (methods, more = {}) =>
  createApi({ name: 'App', topics: { A: topic({ methods }) }, ...more });
const post = (path) => new Request(`http://localhost${path}`, { method: 'POST' });

const signedIn = middleware({ throws: { Unauthorized: { status: 401 } } }, (call, next) => {
  call.response.headers.append('set-cookie', 'seen=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT');
  const token = call.headers.get('Authorization');
  return token ? next({ context: { token } }) : call.fail('Unauthorized');
});

const replies = apiOf([
  provide('me')
    .use(signedIn)
    .callback((_, { context, response }) => {
      response.headers.append('set-cookie', 'b=2');
      return context.token;
    }),
  provide('set')
    .param('status', v.optional(v.number()))
    .param('headers', v.optional(v.record(v.string(), v.string())))
    .param('crash', v.optional(v.boolean()))
    .callback(({ status, headers = {}, crash }, { response }) => {
      response.status = status;
      for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
      if (crash) throw new Error('crash');
      return 'done';
    }),
  provide('stream').callback(async function* (_, { response }) {
    response.headers.set('x-first', 'yes');
    yield 1;
  }),
]);

describe.each(Object.entries(ADAPTERS))('headers through %s', async (_, start) => {
  const url = await start(replies, { onError() {}, cors: ['https://app.example'] });
  const set = (params, headers) => raw(`${url}/a/set`, { body: JSON.stringify(params), headers });

  test('middleware reads them, and several cookies arrive as several, with an error too', async () => {
    const cookie = 'seen=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT';
    expect(await raw(`${url}/a/me`, { headers: { authorization: 'Bearer t' } })).toMatchObject({
      text: '"Bearer t"',
      headers: { 'set-cookie': [cookie, 'b=2'] },
    });
    expect(await raw(`${url}/a/me`)).toMatchObject({
      status: 401,
      headers: { 'set-cookie': [cookie] },
    });
  });

  test('a method sets the status, and some statuses have no body', async () => {
    expect(await set({ status: 201, headers: { Location: '/a/1' } })).toMatchObject({
      status: 201,
      headers: { location: '/a/1' },
      text: '"done"',
    });
    expect(await set({ status: 304 })).toMatchObject({ status: 304, text: '' });
  });

  test('the typed client gets the result, whatever the status and type', async () => {
    const client = createClient(url);
    const headers = { 'content-type': 'application/vnd.api+json' };
    for (const status of [201, 204, 302])
      expect(await client.call('a.set', { status, headers })).toBe('done');
  });

  test('a line break in a value is a fault, and never a second header', async () => {
    const reply = await set({ headers: { 'x-name': 'a\r\nx-injected: 1' } });
    expect(reply.status).toBe(500);
    expect(reply.headers['x-injected']).toBeUndefined();
  });

  test('a method cannot break the framing of its reply', async () => {
    const headers = { 'content-length': '1', 'transfer-encoding': 'x', 'mcbain-exit-code': '9' };
    const reply = await set({ headers });
    expect(reply.text).toBe('"done"');
    expect(reply.headers['mcbain-exit-code']).toBeUndefined();
  });

  test('a fault drops what described the result, and keeps the rest', async () => {
    const headers = { 'cache-control': 'max-age=99', 'content-type': 'text/html', 'x-id': '7' };
    const reply = await set({ status: 201, headers, crash: true });
    expect(reply).toMatchObject({
      status: 500,
      headers: { 'content-type': 'application/problem+json', 'x-id': '7' },
    });
    expect(reply.headers['cache-control']).toBeUndefined();
  });

  test('CORS adds to the Vary of a method', async () => {
    expect((await set({ headers: { vary: 'Cookie' } })).headers.vary).toBe('Cookie, origin');
  });

  test('a stream sets them before its first item', async () => {
    expect((await raw(`${url}/a/stream`)).headers['x-first']).toBe('yes');
  });

  test('the health check answers', async () => {
    expect(await raw(`${url}/health.json`, { method: 'GET' })).toMatchObject({
      status: 200,
      headers: { 'cache-control': 'no-store' },
      text: '{"status":"ok"}',
    });
    expect((await raw(`${url}/health.json`)).status).toBe(405);
  });
});

test("a method's cookies join those of other middleware", async () => {
  const app = express()
    .use((_, response, next) => next(void response.cookie('host', '1')))
    .use(createListener(replies));
  const { headers } = await raw(`${await listening(app)}/a/me`);
  expect(headers['set-cookie'].map((cookie) => cookie.split('=')[0])).toEqual(['host', 'seen']);
});

describe('setup', () => {
  function withSetup(open = () => {}, work = () => {}) {
    const log = [];
    const read = provide('read').callback(async (_, { context }) => {
      await work();
      log.push('call');
      return context;
    });
    const api = apiOf([read], {
      async setup({ env, onClose }, ...further) {
        log.push('open');
        onClose(() => log.push('close'));
        await open();
        return { db: env.DB ?? 'default', further: further.length, who: 'setup' };
      },
    });
    return { api, log };
  }

  test('serve runs it before it listens, and closes after the calls in flight', async () => {
    const waiting = [];
    const { api, log } = withSetup(
      undefined,
      () => new Promise((resolve) => waiting.push(resolve)),
    );
    const server = await serve(api, { port: 0, signals: [], context: { who: 'server' } });
    expect(log).toEqual(['open']);
    const answer = createClient(server.url).call('a.read');
    const finish = await vi.waitUntil(() => waiting[0]);
    const closed = server.close();
    setTimeout(finish, 150);
    expect(await answer).toMatchObject({ db: 'default', who: 'server' });
    await closed;
    expect(log).toEqual(['open', 'call', 'close']);
  });

  test('a failure stops the start, and closes what was opened', async () => {
    const { api, log } = withSetup(() => Promise.reject(new Error('bad URL')));
    await expect(serve(api, { port: 0 })).rejects.toThrow('The setup of App failed: bad URL');
    expect(log).toEqual(['open', 'close']);
  });

  test('a port that is in use closes it too', async () => {
    const { api, log } = withSetup();
    const { port } = new URL(await served(replies));
    await expect(serve(api, { port: Number(port) })).rejects.toThrow('EADDRINUSE');
    expect(log).toEqual(['open', 'close']);
  });

  test('a Fetch handler runs it once for its first calls, and never for a document', async () => {
    const { api, log } = withSetup();
    const handler = createHandler(api, { context: (_, env, host) => ({ who: env.DB + host }) });
    for (const path of ['/', '/manifest.json', '/health.json'])
      expect((await handler(new Request(`http://localhost${path}`))).status).toBe(200);
    expect(log).toEqual([]);
    const answers = await Promise.all([1, 2].map((n) => handler(post('/a/read'), { DB: 'd1' }, n)));
    expect(await answers[1].json()).toEqual({ db: 'd1', further: 2, who: 'd12' });
    await handler.close();
    expect(log).toEqual(['open', 'call', 'call', 'close']);
    expect((await handler(post('/a/read'))).status).toBe(503);
    expect((await handler(new Request('http://localhost/health.json'))).status).toBe(503);
  });

  test('a Fetch handler hides a failure, and tries again', async () => {
    const open = vi.fn().mockRejectedValueOnce(new Error('postgres://user:pw@db'));
    const onError = vi.fn();
    const handler = createHandler(withSetup(open).api, { onError });
    const first = await handler(post('/a/read'));
    expect([first.status, await first.text()]).toEqual([500, expect.not.stringContaining('pw')]);
    expect(onError.mock.calls[0][0].message).toContain('postgres://');
    expect((await handler(post('/a/read'))).status).toBe(200);
  });
});

test('observers hear once of each call, refused ones too, and never of a document', async () => {
  const events = [];
  const methods = [
    provide('ok')
      .param('n', v.optional(v.number()))
      .callback(() => 1),
  ];
  const url = await served(apiOf(methods, { observers: [{ end: (e) => events.push(e) }] }), {
    basePath: '/api',
    limits: { body: 20 },
  });
  for (const body of ['', '{"n":"x"}', '{', 'x'.repeat(21)]) await raw(`${url}/a/ok`, { body });
  await raw(`${url}/a/ok`, { method: 'GET' });
  await raw(`${url}/a/ok`, { headers: { 'content-type': 'text/plain' } });
  await raw(`${url}/a/ko`);
  for (const path of ['', '/', '/manifest.json', '/health.json']) await raw(url + path);
  expect(events.map(({ method, status }) => `${method} ${status}`)).toEqual([
    ...[200, 400, 400, 413, 405, 415].map((status) => `a.ok ${status}`),
    'a.ko 404',
  ]);
  expect(new Set(events.map(({ transport }) => transport))).toEqual(new Set(['http']));
});

describe('behind a load balancer', () => {
  const health = (url, agent) =>
    new Promise((resolve, reject) => {
      get(`${url}/health.json`, { agent, headers: { host: '10.0.0.7' } }, (response) =>
        response.resume().on('end', () => resolve(response)),
      ).on('error', reject);
    });

  test('an open connection hears of a shutdown while calls are in flight', async () => {
    const waiting = [];
    const slow = provide('slow').callback(() => new Promise((resolve) => waiting.push(resolve)));
    const server = await serve(apiOf([slow]), { port: 0, signals: [], docs: false });
    const agent = new Agent({ keepAlive: true });
    expect((await health(server.url, agent)).statusCode).toBe(200);
    const answer = raw(`${server.url}/a/slow`);
    const finish = await vi.waitUntil(() => waiting[0]);
    const closed = server.close();
    await new Promise((resolve) => setTimeout(resolve, 250));
    expect((await health(server.url, agent)).statusCode).toBe(503);
    finish(1);
    expect((await answer).text).toBe('1');
    await closed;
  });

  test('during closeDelay, the health check fails and calls still work', async () => {
    const server = await serve(replies, { port: 0, signals: [], closeDelay: 1000 });
    const closed = server.close();
    const [checked, called] = await Promise.all([
      health(server.url, false),
      raw(`${server.url}/a/set`),
    ]);
    expect([checked.statusCode, called.status]).toEqual([503, 200]);
    await closed;
  });

  test('the keep-alive timeout can be set', async () => {
    const url = await served(replies, { keepAliveTimeout: 620_000 });
    const { headers } = await health(url, new Agent({ keepAlive: true }));
    expect(headers['keep-alive']).toBe('timeout=620');
    await expect(serve(replies, { keepAliveTimeout: -1 })).rejects.toThrow('keepAliveTimeout');
  });
});
