import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { type } from 'arktype';
import { createApi, provide, topic } from 'mcbain';
import { createHandler, serve } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { ADAPTERS, raw, served } from '../../support/servers.js';

/** An API that counts the bytes of an upload, and notes what its reading comes to. */
function uploads() {
  const seen = { bytes: 0, error: undefined };
  const base = provide
    .base()
    .param('body', v.instance(ReadableStream), { body: true })
    .param('key', 'string', { header: 'X-Key' })
    .throws('BadKey', { status: 403 })
    .guard(async ({ params, fail }, next) => {
      await sleep(1);
      return params.key === 'right' ? next() : fail('BadKey');
    });
  async function count({ body }) {
    try {
      for await (const chunk of body) seen.bytes += chunk.length;
    } catch (error) {
      seen.error = error;
      throw error;
    }
    return seen.bytes;
  }
  const methods = [
    base.provide('count').route('POST /count').callback(count),
    base.provide('hasty').timeout(50).route('POST /hasty').callback(count),
    base
      .provide('echo')
      .route('POST /echo')
      .callback(({ body }) => body),
  ];
  return { seen, api: createApi({ name: 'Uploads', topics: { Files: topic({ methods }) } }) };
}

const RIGHT = { 'x-key': 'right' };

function begin(url, headers = RIGHT) {
  const sent = request(url, { method: 'POST', headers, agent: false }).on('error', () => {});
  sent.flushHeaders();
  return sent;
}

describe.each(Object.keys(ADAPTERS))('a streamed body on %s', (adapter) => {
  async function start(options?) {
    const { api, seen } = uploads();
    return { seen, url: await ADAPTERS[adapter](api, options) };
  }

  test('reaches the method as it arrives, and fails its read on a disconnect', async () => {
    const { url, seen } = await start();
    const sent = begin(`${url}/count`);
    sent.write('abc');
    await vi.waitUntil(() => seen.bytes === 3);
    sent.destroy();
    await vi.waitUntil(() => seen.error);
  });

  test('is not held to the limits of bodies in memory, and can be the result', async () => {
    const { url } = await start();
    const body = Buffer.alloc(3 * 2 ** 20, 'tea');
    const response = await fetch(`${url}/echo`, { method: 'POST', headers: RIGHT, body });
    expect(body.equals(await response.bytes())).toBe(true);
  });

  test('is a 408 if it stalls', async () => {
    const { url } = await start({ limits: { timeout: 50 } });
    expect((await raw(`${url}/count`, { headers: RIGHT, body: ['a', null] })).status).toBe(408);
  });

  test("ends with its method's timeout", async () => {
    const { url, seen } = await start();
    expect((await raw(`${url}/hasty`, { headers: RIGHT, body: ['a', null] })).status).toBe(504);
    await vi.waitUntil(() => seen.error);
  });
});

describe('serve', () => {
  test('sends 100 Continue only once the guards have let the call in', async () => {
    const url = await served(uploads().api);
    for (const [key, status] of [
      ['wrong', 403],
      ['right', 200],
    ]) {
      const sent = begin(`${url}/count`, { 'x-key': key, expect: '100-continue' });
      const invited = vi.fn(() => sent.end('abc'));
      const [response] = await once(sent.on('continue', invited), 'response');
      expect(response.statusCode).toBe(status);
      expect(invited).toHaveBeenCalledTimes(status === 200 ? 1 : 0);
      sent.destroy();
    }
  });

  test('lets an upload outlast limits.timeout while it flows, but not a refused one', async () => {
    const url = await served(uploads().api, { limits: { timeout: 600 } });
    const flowing = begin(`${url}/count`);
    const refused = begin(`${url}/count`, { 'x-key': 'wrong', connection: 'keep-alive' });
    const answer = once(flowing, 'response');
    const timer = setInterval(() => [flowing, refused].map((sent) => sent.write('a')), 50);
    const [{ socket }] = await once(refused, 'response');
    await new Promise((resolve) => socket.on('close', resolve));
    await sleep(1100); // Node checks its own limit once a second
    clearInterval(timer);
    flowing.end();
    expect((await answer)[0].statusCode).toBe(200);
  });

  test('aborts the reading at a shutdown', async () => {
    const { api, seen } = uploads();
    const server = await serve(api, { port: 0, signals: [], closeTimeout: 20 });
    const answer = raw(`${server.url}/count`, { headers: RIGHT, body: ['a', null] });
    await vi.waitUntil(() => seen.bytes);
    await server.close();
    expect((await answer).status).toBe(503);
    expect(seen.error.name).toBe('AbortError');
  });
});

describe('the Fetch handler', () => {
  /** The body gives one byte, and then stalls. */
  function post(key, signal?) {
    const { api, seen } = uploads();
    const handler = createHandler(api, { closeTimeout: 20 });
    const pull = vi.fn().mockImplementationOnce((one) => one.enqueue(Uint8Array.of(1)));
    const source = { pull, cancel: vi.fn() };
    const body = new ReadableStream(source, { highWaterMark: 0 });
    const init = { method: 'POST', headers: { 'x-key': key }, body, duplex: 'half', signal };
    return { handler, seen, source, answer: handler(new Request('http://localhost/count', init)) };
  }

  test('cancels a refused body without reading it', async () => {
    const { answer, source } = post('wrong');
    expect((await answer).status).toBe(403);
    await vi.waitFor(() => expect(source.cancel).toHaveBeenCalled());
    expect(source.pull).not.toHaveBeenCalled();
  });

  test.each(['an abort', 'a shutdown'])('cancels the body at %s', async (cause) => {
    const controller = new AbortController();
    const { handler, answer, source, seen } = post('right', controller.signal);
    await vi.waitUntil(() => seen.bytes);
    await (cause === 'an abort' ? controller.abort() : handler.close());
    await answer;
    expect(seen.error.name).toBe('AbortError');
    await vi.waitFor(() => expect(source.cancel).toHaveBeenCalled());
  });
});

test.each([
  ['Zod', z.instanceof(ReadableStream)],
  ['ArkType', type.instanceOf(ReadableStream)],
])('the spec of a stream may be one of %s', async (_, spec) => {
  const read = provide('read')
    .param('body', spec, { body: true })
    .route('POST /read')
    .callback(({ body }) => new Response(body).text());
  const api = createApi({ name: 'Uploads', topics: { Files: topic({ methods: [read] }) } });
  const sent = new Request('http://localhost/read', { method: 'POST', body: 'as sent' });
  expect(await (await createHandler(api)(sent)).json()).toBe('as sent');
});
