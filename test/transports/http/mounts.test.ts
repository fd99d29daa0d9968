import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import { createApi, NotFound, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler, createListener, serve } from 'mcbain/http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listening, raw, served } from '../../support/servers.js';

const encode = (text) => new TextEncoder().encode(text);
const never = () => new Promise(() => {});

function shop(options = {}) {
  const methods = {
    count: provide()
      .readonly()
      .callback((_, { context }) => context.visits?.length ?? 0),
    show: provide()
      .route('GET /items/{id}')
      .param('id', 'string')
      .callback(({ id }) => id),
  };
  return createApi({ name: 'Shop', topics: { stock: topic({ methods }) }, ...options });
}

const SERVERS = {
  serve: served,
  createListener: (api, options) => listening(createListener(api, options)),
  createHandler: (api, options) =>
    listening(
      getRequestListener(createHandler(api, { hosts: [], ...options }), {
        overrideGlobalObjects: false,
      }),
    ),
};

describe.each(Object.entries(SERVERS))('a mount on %s', (_, start) => {
  const mounted = (handler, options = {}) =>
    start(shop(), { mount: { '/auth': handler }, ...options });

  test('gets the whole request at its path and below, outside the base path', async () => {
    const url = await mounted(
      async (request) =>
        Response.json([
          request.method,
          request.url,
          request.headers.get('x-a'),
          await request.text(),
        ]),
      { basePath: '/api' },
    );
    const { origin } = new URL(url);
    const init = { method: 'PUT', headers: { 'x-a': 'b' }, body: 'é' };
    for (const path of ['/auth', '/auth/', '/auth/in?to=%2F'])
      expect(await (await fetch(origin + path, init)).json()).toEqual([
        'PUT',
        origin + path,
        'b',
        'é',
      ]);
    for (const path of ['/authors', '/api/auth'])
      expect((await fetch(origin + path)).status).toBe(404);
  });

  test('shares the one setup with the methods', async () => {
    const setup = vi.fn(() => ({ visits: [] }));
    const url = await start(shop({ setup }), {
      mount: { '/visit': (_, { context }) => Response.json(context.visits.push('x')) },
    });
    await Promise.all([fetch(`${url}/visit`), fetch(`${url}/visit`)]);
    expect(await (await fetch(`${url}/stock/count`)).json()).toBe(2);
    expect(setup).toHaveBeenCalledOnce();
  });

  test('at the root hides no route, method, page, preflight or longer mount', async () => {
    const url = await start(shop(), {
      cors: ['https://app.example'],
      mount: { '/': () => Response.json('root'), '/items': () => Response.json('items') },
    });
    const read = async (path, init) => (await fetch(url + path, init)).json();
    expect(await read('/items/7')).toBe('7');
    expect(await read('/items/7', { method: 'DELETE' })).toBe('items');
    expect(await read('/stock/count')).toBe(0);
    expect(await read('/manifest.json')).toMatchObject({ name: 'Shop' });
    expect(await read('/health.json')).toEqual({ status: 'ok' });
    expect(await read('/other')).toBe('root');
    const headers = { origin: 'https://app.example', 'access-control-request-method': 'GET' };
    expect((await fetch(`${url}/items/7`, { method: 'OPTIONS', headers })).status).toBe(204);
  });

  test('at the root leaves the base path to the API, and a longer one does not', async () => {
    const mount = { '/': () => Response.json('root'), '/api/auth': () => Response.json('auth') };
    const { origin } = new URL(await start(shop(), { basePath: '/api', mount }));
    expect((await fetch(`${origin}/api/stock/nope`)).status).toBe(404);
    expect(await (await fetch(`${origin}/api/auth/in`)).json()).toBe('auth');
    expect(await (await fetch(origin)).json()).toBe('root');
  });

  test('may be another API, which the client reaches by POST and by GET', async () => {
    const url = await mounted(createHandler(shop(), { basePath: '/auth' }));
    const client = createClient(`${url}/auth`);
    expect(await client.call('stock.count')).toBe(0);
    expect(await client.call('stock.count', {}, { get: true })).toBe(0);
  });

  test('keeps its status and each cookie, and gets the request id', async () => {
    const cookies = ['a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'b=2'];
    const headers = [['location', '/home'], ...cookies.map((one) => ['set-cookie', one])];
    const url = await mounted((_, { id }) => new Response(id, { status: 302, headers }), {
      requestId: true,
    });
    const response = await fetch(`${url}/auth`, { redirect: 'manual' });
    expect(response.status).toBe(302);
    expect(response.headers.getSetCookie()).toEqual(cookies);
    expect(await response.text()).toBe(response.headers.get('x-request-id'));
  });

  test('is behind the Host check, and no path leads out of it', async () => {
    const handler = vi.fn(() => new Response());
    const url = await mounted(handler);
    expect((await raw(`${url}/auth`, { headers: { host: 'other.example' } })).status).toBe(403);
    for (const path of ['/auth/../admin', '/auth/%2e%2E/admin', '/auth/..\\admin']) {
      const [response] = await once(request(url, { path }).end(), 'response');
      expect(response.resume().statusCode).toBeOneOf([400, 404]); // Hono's server refuses some itself
    }
    expect(handler).not.toHaveBeenCalled();
  });

  test.each([
    ['throws', () => Promise.reject(new Error('secret')), 'secret'],
    ['returns no Response', () => ({ secret: 1 }), 'The mount at /auth must return a Response.'],
    ['has a broken body', () => new Response(ReadableStream.from(['secret'])), 'stream of bytes'],
  ])('that %s is a bare 500, reported once and no call', async (_, handler, message) => {
    const [onError, observer] = [vi.fn(), vi.fn()];
    const api = shop({ observers: [{ end: observer }] });
    const url = await start(api, { mount: { '/auth': handler }, onError });
    const response = await fetch(`${url}/auth/reset`);
    expect(response.status).toBe(500);
    expect(await response.text()).not.toContain('secret');
    expect(onError).toHaveBeenCalledOnce();
    expect(onError.mock.calls[0][0].message).toContain(message);
    expect(observer).not.toHaveBeenCalled();
  });

  test("may throw one of mcbain's errors", async () => {
    const url = await mounted(() => Promise.reject(new NotFound('No such user')));
    expect(await (await fetch(`${url}/auth`)).json()).toMatchObject({ detail: 'No such user' });
  });

  test('streams both ways at once', async () => {
    const url = await mounted((request) => new Response(request.body));
    const sent = request(`${url}/auth`, { method: 'POST' });
    sent.write('one');
    const [response] = await once(sent, 'response');
    expect(String(await once(response, 'data'))).toBe('one');
    sent.write('two');
    expect(String(await once(response, 'data'))).toBe('two');
    sent.end();
    await once(response, 'end');
  });

  test('hears of a disconnect, and its body is cancelled', async () => {
    const [cancel, aborted, onError] = [vi.fn(), vi.fn(), vi.fn()];
    const url = await mounted(
      ({ signal }) => {
        signal.addEventListener('abort', aborted);
        return new Response(new ReadableStream({ start: (c) => c.enqueue(encode('a')), cancel }));
      },
      { onError },
    );
    await (await fetch(`${url}/auth`)).body.cancel();
    await vi.waitUntil(() => cancel.mock.calls.length && aborted.mock.calls.length);
    expect(onError).not.toHaveBeenCalled();
  });

  test('that fails for a disconnect has no fault', async () => {
    const [caller, onError, ended] = [new AbortController(), vi.fn(), vi.fn()];
    const wait = ({ signal }) => {
      caller.abort();
      return sleep(60_000, undefined, { signal }).finally(ended);
    };
    const url = await mounted(wait, { onError });
    await expect(fetch(`${url}/auth`, { signal: caller.signal })).rejects.toThrow();
    await vi.waitFor(() => expect(ended).toHaveBeenCalled());
    expect(onError).not.toHaveBeenCalled();
  });

  test('answers HEAD without its body, which is cancelled', async () => {
    const cancel = vi.fn();
    const headers = { 'content-length': '5' };
    const url = await mounted(() => new Response(new ReadableStream({ cancel }), { headers }));
    const response = await fetch(`${url}/auth`, { method: 'HEAD' });
    expect(response.headers.get('content-length')).toBe('5');
    expect(cancel).toHaveBeenCalledOnce();
  });

  test('may pass on a compressed response from fetch', async () => {
    const upstream = await listening((_, response) =>
      response.setHeader('content-encoding', 'gzip').end(gzipSync('hello')),
    );
    const url = await mounted(() => fetch(upstream));
    expect(await (await fetch(`${url}/auth`)).text()).toBe('hello');
  });
});

describe('a mount on Node', () => {
  const echo = async (request) => new Response(await request.text());

  test.each([
    ['fails', {}, (controller) => controller.error(new Error('lost'))],
    ['is short', { 'content-length': '9' }, (controller) => controller.close()],
    ['is long', { 'content-length': '2' }, (controller) => controller.enqueue(encode('bc'))],
  ])('breaks off a body that %s, and reports it', async (_, headers, end) => {
    const onError = vi.fn();
    const { promise: ending, resolve } = Promise.withResolvers();
    const body = new ReadableStream({
      start: (controller) => controller.enqueue(encode('a')),
      pull: (controller) => ending.then(() => end(controller)),
    });
    const mount = { '/m': () => new Response(body, { headers }) };
    const response = await fetch(`${await served(shop(), { mount, onError })}/m`);
    resolve();
    await expect(response.text()).rejects.toThrow();
    expect(onError).toHaveBeenCalledOnce();
  });

  test('refuses a body beyond limits.upload, stated or not', async () => {
    const url = await served(shop(), { mount: { '/m': echo }, limits: { upload: 4 } });
    expect((await raw(`${url}/m`, { body: '1234' })).text).toBe('1234');
    expect((await raw(`${url}/m`, { body: '12345' })).status).toBe(413);
    expect((await raw(`${url}/m`, { body: ['123', '45'] })).status).toBe(413);
  });

  test('invites a body only if it reads it', async () => {
    const mount = { '/yes': echo, '/no': () => new Response(null, { status: 401 }) };
    const url = await served(shop(), { mount });
    for (const [path, status] of Object.entries({ '/yes': 200, '/no': 401 })) {
      const sent = request(url + path, { method: 'POST', headers: { expect: '100-continue' } });
      sent.on('continue', () => sent.end('a'));
      const [response] = await once(sent, 'response');
      expect([response.statusCode, sent.writableEnded]).toEqual([status, status === 200]);
      sent.on('error', () => {}).destroy();
    }
  });

  test('frees the connection of a body that it left half read', async () => {
    const peek = async ({ body }) => Response.json((await body.getReader().read()).done);
    const url = await served(shop(), { mount: { '/m': peek } });
    const sent = request(`${url}/m`, { method: 'POST' }).end(Buffer.alloc(2 ** 24));
    sent.on('response', (response) => response.resume());
    await once(sent, 'close');
    expect(sent.writableFinished).toBe(true);
  });

  test('refuses a Host header that holds a path', async () => {
    const url = await served(shop(), { mount: { '/m': echo }, hosts: ['a/admin?'] });
    expect((await raw(`${url}/m`, { headers: { host: 'a/admin?' } })).status).toBe(400);
  });

  test("under Express has the whole path, a body that was parsed, and the host's cookie", async () => {
    const handler = async (request) =>
      Response.json([new URL(request.url).pathname, await request.json()], {
        headers: { 'set-cookie': 'b=2' },
      });
    const app = express()
      .use(express.json(), (_, response, next) => response.setHeader('set-cookie', 'a=1') && next())
      .use('/v1', createListener(shop(), { mount: { '/m': handler } }));
    const { text, headers } = await raw(`${await listening(app)}/v1/m/x`, { body: '{"a":1}' });
    expect(JSON.parse(text)).toEqual(['/v1/m/x', { a: 1 }]);
    expect(headers['set-cookie']).toEqual(['a=1', 'b=2']);
  });
});

describe('closing', () => {
  async function start(handler, closeTimeout) {
    const log = [];
    const api = shop({ setup: ({ onClose }) => onClose(() => log.push('closed')) });
    const entered = Promise.withResolvers();
    const mount = {
      '/m'(request) {
        entered.resolve();
        return handler(request, log);
      },
    };
    const server = await serve(api, { port: 0, signals: [], closeTimeout, mount });
    onTestFinished(server.close);
    const responding = fetch(`${server.url}/m`);
    await entered.promise;
    return { log, responding, close: server.close };
  }

  test('waits for a mount before it closes what setup opened', async () => {
    const { log, responding, close } = await start(async (_, log) => {
      await new Promise((resolve) => setTimeout(resolve, 200));
      return Response.json(log.push('answered'));
    }, 5000);
    await close();
    expect((await responding).status).toBe(200);
    expect(log).toEqual(['answered', 'closed']);
  });

  test('aborts a slow mount, and answers for one that ignores that', async () => {
    const { log, responding, close } = await start(({ signal }, log) => {
      signal.addEventListener('abort', () => log.push('aborted'));
      return never();
    }, 20);
    await close();
    expect((await responding).status).toBe(503);
    expect(log).toEqual(['aborted', 'closed']);
  });

  test('answers 503 for a mount that the abort makes fail', async () => {
    const { responding, close } = await start(({ signal }) => sleep(60_000, 0, { signal }), 20);
    await close();
    expect((await responding).status).toBe(503);
  });

  test('cancels an endless body', async () => {
    const { log, responding, close } = await start(
      (_, log) => new Response(new ReadableStream({ cancel: () => void log.push('cancelled') })),
      20,
    );
    const reading = expect((await responding).text()).rejects.toThrow();
    await close();
    await reading;
    expect(log).toEqual(['cancelled', 'closed']);
  });

  test('a closed Fetch handler refuses, and its setup got the bindings', async () => {
    const handler = createHandler(shop({ setup: ({ env }) => ({ key: env.KEY }) }), {
      mount: { '/m': (_, { context }) => new Response(context.key) },
    });
    const ask = () => handler(new Request('http://localhost/m'), { KEY: 'k' });
    expect(await (await ask()).text()).toBe('k');
    await ask(); // closing must not wait for a whole body that no one reads
    await handler.close();
    expect((await ask()).status).toBe(503);
  });
});

test.each([
  [[], 'mount must be an object'],
  [{ auth: never }, 'auth is no path for a mount'],
  [{ '/auth/*': never }, '/auth/* is no path for a mount'],
  [{ '/auth/': never }, '/auth/ is no path for a mount'],
  [{ '/auth': {} }, 'the mount at /auth must be a function'],
])('the option mount: %j is refused', (mount, message) => {
  expect(() => createHandler(shop(), { mount })).toThrow(message);
});
