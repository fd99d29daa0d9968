import { request } from 'node:http';
import { createApi, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createEndpoint } from 'mcbain/endpoint';
import { createHandler, serve } from 'mcbain/http';
import { describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';

const post = (body = '{}') =>
  new Request('http://localhost/t/m', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
    duplex: 'half',
  });
const health = (handler, ...further) =>
  handler(new Request('http://localhost/health.json'), ...further);
const statusOf = async (handler) => (await health(handler)).status;
const one = provide('m').callback(() => 1);

describe('limits.calls', () => {
  function held(options) {
    const { promise, resolve } = Promise.withResolvers();
    const callback = vi.fn(() => promise);
    const outer = provide('m').callback((_, { call }) => call('t.inner'));
    const api = apiOf([outer, provide('inner').callback(callback)]);
    const handler = createHandler(api, { limits: { calls: 2 }, ...options });
    const started = (count) => expect.poll(() => callback.mock.calls.length).toBe(count);
    const fetch = (url, init) => handler(new Request(url, init));
    return { handler, fetch, started, finish: () => resolve(1) };
  }

  test('a further call gets 503 before its body is read, and siblings take no place', async () => {
    const { handler, started, finish } = held();
    const running = [handler(post()), handler(post())];
    await started(2);
    const refused = await handler(post(new ReadableStream()));
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
    expect(await statusOf(handler)).toBe(200);
    finish();
    await Promise.all(running);
    expect((await handler(post())).status).toBe(200);
  });

  test('each call of a batch takes a place', async () => {
    const { fetch, started, finish } = held({ jsonRpc: true });
    const client = createClient('http://localhost', { fetch, batch: true });
    const calls = [1, 2, 3].map(() => client.safeCall('t.m'));
    await started(2);
    expect((await calls[2]).error).toMatchObject({ status: 503 });
    finish();
    expect((await Promise.all(calls)).map(({ ok }) => ok)).toEqual([true, true, false]);
  });

  test('a client retries a call that was shed', async () => {
    const { handler, fetch, started, finish } = held();
    const running = [handler(post()), handler(post())];
    await started(2);
    const statuses = [];
    const onResponse = ({ status }) => statuses.push(status) && finish();
    const client = createClient('http://localhost', { fetch, retry: 1 });
    expect(await client.call('t.m', {}, { onResponse })).toBe(1);
    expect(statuses[0]).toBe(503);
    await Promise.all(running);
  });

  test('a place is free again after a failure, and after a stream that its caller leaves', async () => {
    const method = provide('m')
      .param('n', 'integer')
      .callback(async function* () {
        for (;;) yield 1;
      });
    const handler = createHandler(apiOf(method), { limits: { calls: 1 } });
    expect((await handler(post())).status).toBe(400);
    const stream = await handler(post('{"n":1}'));
    expect([stream.status, (await handler(post())).status]).toEqual([200, 503]);
    await stream.body.cancel();
    await expect.poll(async () => (await handler(post())).status).toBe(400);
  });
});

describe('limits.buffered', () => {
  const MIB = 2 ** 20;
  const method = provide('m')
    .param('text', { string: true })
    .callback(() => 1);

  /** Sends a body in parts. A part that is a promise holds the rest back. */
  function sending(url, length, ...parts) {
    const sent = request(`${url}/t/m`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(length && { 'content-length': length }) },
    });
    sent.on('error', () => {}).flushHeaders();
    void (async () => {
      for (const part of parts) sent.write((await part) ?? '');
      sent.end();
    })();
    const answer = new Promise((resolve) =>
      sent.on('response', (response) => resolve(response.resume())),
    );
    return { sent, status: answer.then(({ statusCode }) => statusCode) };
  }
  const text = (bytes) => `{"text":"${'x'.repeat(bytes - 11)}"}`;

  test('refuses large bodies while others are held, still takes small ones, and frees what a caller leaves', async ({
    onTestFinished,
  }) => {
    const { url, close } = await serve(apiOf(method), {
      port: 0,
      signals: [],
      limits: { buffered: MIB },
    });
    onTestFinished(close);
    const statusOf = (bytes, isStated = true) =>
      sending(url, isStated && bytes, text(bytes)).status;
    const never = new Promise(() => {});

    const announced = sending(url, MIB, never);
    expect(await statusOf(MIB)).toBe(200);
    announced.sent.destroy();

    const slow = sending(url, MIB, text(MIB).slice(0, 0.8 * MIB), never);
    await expect.poll(() => statusOf(0.125 * MIB)).toBe(503);
    expect([await statusOf(0.5 * MIB, false), await statusOf(1000)]).toEqual([503, 200]);
    slow.sent.destroy();
    await expect.poll(() => statusOf(MIB)).toBe(200);
  });

  test('counts a body on a Fetch handler until its call is answered', async () => {
    const { promise, resolve } = Promise.withResolvers();
    const callback = vi.fn(() => promise);
    const held = provide('m').param('text', 'string').callback(callback);
    const handler = createHandler(apiOf(held), { limits: { buffered: 1000 } });
    const first = handler(post(text(600)));
    await expect.poll(() => callback.mock.calls.length).toBe(1);
    const refused = await handler(post(text(600)));
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '1']);
    resolve(1);
    await first;
    expect((await handler(post(text(600)))).status).toBe(200);
  });
});

describe('the health check', () => {
  test.each([
    [true, 200],
    [false, 503],
    ['yes', 503],
    [undefined, 503],
  ])('with a ready that gives %s is %i', async (answer, status) => {
    const ready = vi.fn(async () => answer);
    const handler = createHandler(apiOf(one, { setup: ({ env }) => ({ db: env.DB }), ready }));
    expect((await health(handler, { DB: 'd1' })).status).toBe(status);
    expect(ready).toHaveBeenCalledWith({ db: 'd1' });
  });

  test('hides what ready throws, and asks once for those who ask together', async () => {
    const ready = vi.fn(() => Promise.reject(new Error('postgres://user:pw@db')));
    const onError = vi.fn();
    const handler = createHandler(apiOf(one, { ready }), { onError });
    const replies = await Promise.all([health(handler), health(handler)]);
    expect(replies.map(({ status }) => status)).toEqual([503, 503]);
    expect(await replies[0].text()).not.toContain('postgres');
    expect([ready.mock.calls.length, onError.mock.calls.length]).toEqual([1, 1]);
  });

  test('gives up on a ready that never answers', async ({ onTestFinished }) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const status = statusOf(createHandler(apiOf(one, { ready: () => new Promise(() => {}) })));
    await vi.advanceTimersByTimeAsync(5000);
    expect(await status).toBe(503);
  });

  test('fails after a failed setup, and tries it again', async () => {
    const setup = vi.fn().mockRejectedValue(new Error('no database'));
    const handler = createHandler(apiOf(one, { setup }), { onError() {} });
    expect((await handler(post())).status).toBe(500);
    expect(await statusOf(handler)).toBe(503);
    setup.mockResolvedValue({});
    expect(await statusOf(handler)).toBe(200);
  });

  test('asks an inner API too, with its own context', async () => {
    const state = { isUp: false };
    const inner = apiOf(one, { setup: () => ({ state }), ready: ({ state }) => state.isUp });
    const handler = createHandler(createApi({ name: 'Outer', topics: { inner } }));
    expect(await statusOf(handler)).toBe(503);
    state.isUp = true;
    expect(await statusOf(handler)).toBe(200);
  });
});

test('servers share an opened API, and leave closing it to its owner', async () => {
  const seen = [];
  function setup({ onClose }) {
    seen.push('open');
    onClose(() => seen.push('close'));
    return { db: 'one' };
  }
  const db = provide('m').callback((_, { context }) => context.db);
  const app = await apiOf(db, { setup, ready: ({ db }) => db === 'one' }).open();
  const [handler, endpoint] = [createHandler(app), createEndpoint(app, { transport: 'queue' })];
  expect(app.context).toEqual({ db: 'one' });
  expect([await (await handler(post())).json(), await statusOf(handler)]).toEqual(['one', 200]);
  expect(await endpoint.invoke({ method: 't.m' })).toEqual({ kind: 'value', json: '"one"' });
  await Promise.all([handler.close(), endpoint.close()]);
  expect([app.call('t.m'), seen]).toEqual(['one', ['open']]);
  await app.close();
  expect(seen).toEqual(['open', 'close']);
});
