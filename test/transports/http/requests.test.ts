import { setTimeout as sleep } from 'node:timers/promises';
import { MethodError, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import api from '../../support/served-api.js';
import { ADAPTERS, raw } from '../../support/servers.js';

describe.each(Object.entries(ADAPTERS))('%s', (_, open) => {
  const faults = [];
  let url = '';
  beforeAll(async () => {
    url = await open(api, {
      onError: (error) => faults.push(error),
      cors: ['https://app.test'],
      limits: { timeout: 500 },
    });
  });
  const get = (path, headers) => raw(url + path, { method: 'GET', headers });
  const nested = (depth) => `{"one":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;

  test('a query is decoded by declared type', async () => {
    const { text } = await get(
      '/t/types?flag=false&list=7&when=2024-03-14&big=12&text=false+007&home={"city":"Oslo"}',
    );
    expect(JSON.parse(text)).toEqual({
      flag: ['Boolean', false],
      list: ['Array', [7]],
      when: ['Date', '2024-03-14T00:00:00.000Z'],
      big: ['BigInt', '12'],
      text: ['String', 'false 007'],
      home: ['Object', { city: 'Oslo' }],
    });
    expect(
      JSON.parse((await get('/t/types?text=a&text=b&flag=maybe&__proto__=1')).text).rejects,
    ).toEqual(
      JSON.parse('{"flag":["boolean(1)"],"text":["string(1)"],"__proto__":["unknown(1)"]}'),
    );
  });

  test('the verbs of each path', async () => {
    expect(await get('/math/add?one=1&two=4')).toMatchObject({
      status: 405,
      headers: { allow: 'POST' },
    });
    expect(await raw(`${url}/t/types`, { method: 'PUT' })).toMatchObject({
      status: 405,
      headers: { allow: 'GET, HEAD, POST' },
    });
    expect(await raw(`${url}/t/count?to=9`, { method: 'HEAD' })).toMatchObject({
      status: 200,
      text: '',
    });
    expect(await raw(`${url}/t/nothing`, { headers: { 'content-type': undefined } })).toMatchObject(
      { status: 204, text: '' },
    );
    expect((await get('/t/count?to=3')).text).toBe('1\n{"$item":{"$error":"just data"}}\n3\n');
  });

  test.each([
    [400, 'not valid JSON', '/math/add', { body: '{"one":hunter2' }],
    [400, 'not valid UTF-8', '/math/add', { body: Buffer.from('{"one":"\xff"}', 'latin1') }],
    [400, 'failed validation', '/math/add', { body: 'null' }],
    [400, 'failed validation', '/math/add', { body: nested(64) }],
    [400, 'more than 64 levels', '/math/add', { body: nested(65) }],
    [400, 'more than 64 levels', '/math/add', { body: nested(400_000) }],
    [400, 'percent-encoded', '/t/types?text=%ff', { method: 'GET' }],
    [400, 'one is in the query', '/math/add?one=1', {}],
    [403, 'does not answer as evil.test', '/t/nothing', { headers: { host: 'evil.test' } }],
    [404, 'Nothing is at', '/math.add', {}],
    [404, 'does not exist', '/%6dath/add', {}],
    [404, 'Nothing is at', '/favicon.ico', { method: 'GET' }],
    [408, 'did not arrive', '/math/add', { body: ['{', null] }],
    [
      413,
      'over 1048576 bytes',
      '/math/add',
      { headers: { 'content-length': 2 ** 20 + 1 }, body: [null] },
    ],
    [410, 'It tore', '/t/count', { body: '{"to":0,"fail":true}' }],
    [413, 'over 1048576 bytes', '/math/add', { body: [' '.repeat(2 ** 20), '{}', null] }],
    [
      415,
      'application/json',
      '/math/add',
      { headers: { 'content-type': 'text/plain' }, body: '{}' },
    ],
    [
      415,
      'application/json',
      '/t/nothing',
      { headers: { 'content-type': undefined, origin: 'https://evil.test' } },
    ],
    [
      415,
      'UTF-8',
      '/math/add',
      { headers: { 'content-type': 'application/json; charset=utf-16' } },
    ],
    [415, 'Content-Encoding', '/math/add', { headers: { 'content-encoding': 'gzip' } }],
  ])('%i: %s (%#)', async (status, detail, path, request) => {
    const answer = await raw(url + path, request);
    expect(answer).toMatchObject({
      status,
      headers: { 'content-type': 'application/problem+json' },
    });
    expect(JSON.parse(answer.text)).toMatchObject({
      status,
      detail: expect.stringContaining(detail),
    });
    expect(answer.text).not.toContain('hunter2');
  });

  test('a byte-order mark and a charset are read', async () => {
    const headers = { 'content-type': 'Application/JSON; charset="UTF-8"' };
    expect(
      (await raw(`${url}/math/add`, { headers, body: ['\ufeff{"one":1,', '"two":4}'] })).text,
    ).toBe('5');
  });

  test.each(['throws', 'result', 'sibling', 'cyclic'])(
    'the fault %s is a bare 500',
    async (name) => {
      faults.length = 0;
      expect(JSON.parse((await raw(`${url}/t/faults/${name}`)).text)).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        name: 'McBainError',
        code: 'InternalError',
      });
      expect(faults).toHaveLength(1);
    },
  );

  test('CORS is for the listed origins alone', async () => {
    const preflight = (origin) =>
      raw(`${url}/math/add`, {
        method: 'OPTIONS',
        headers: { origin, 'access-control-request-method': 'POST' },
      });
    expect(await preflight('https://app.test')).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': 'https://app.test', vary: 'origin' },
    });
    expect((await preflight('https://evil.test')).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  });

  test('a listed host may be written as an origin', async () => {
    const base = await open(api, { hosts: ['https://API.test/'] });
    const status = async (host) =>
      (await raw(`${base}/manifest.json`, { method: 'GET', headers: { host } })).status;
    expect([await status('api.test'), await status('other.test')]).toEqual([200, 403]);
  });

  test('the documents can be guarded or turned off, and a host listed', async () => {
    const isKnown = ({ headers }) => (headers.get?.('x-key') ?? headers['x-key']) === 'k';
    const guarded = await open(api, { guardDocs: isKnown, hosts: ['api.test'] });
    const hidden = await open(api, { docs: false });
    for (const path of ['/', '/manifest.json', '/openapi.json']) {
      const status = async (base, headers) =>
        (await raw(base + path, { method: 'GET', headers })).status;
      expect([
        await status(guarded),
        await status(guarded, { 'x-key': 'k', host: 'API.test:80' }),
        await status(hidden),
      ]).toEqual([403, 200, 404]);
    }
  });

  test('a context may be async, and may refuse', async () => {
    const refuse = () => Promise.reject(new MethodError('Unauthorized', { status: 401 }));
    expect(
      await createClient(await open(api, { context: async () => ({ user: 'u' }) })).call(
        't.whoami',
      ),
    ).toBe('u');
    expect((await raw(`${await open(api, { context: refuse })}/t/whoami`)).status).toBe(401);
  });

  test('the signal aborts on a disconnect, and only then', async () => {
    const signals = [];
    const wait = provide('wait')
      .use((_, next) => next({ context: {} }))
      .param('ms', 'integer')
      .callback(({ ms }, { signal }) => sleep(ms, signals.push(signal), { signal }));
    const client = createClient(
      await open(apiOf(wait), { onError: (error) => faults.push(error), limits: { timeout: 100 } }),
    );
    faults.length = 0;
    await client.call('t.wait', { ms: 200 });
    const controller = new AbortController();
    const pending = client.call('t.wait', { ms: 60_000 }, { signal: controller.signal });
    await vi.waitUntil(() => signals[1], 20_000);
    controller.abort(new Error('given up'));
    await expect(pending).rejects.toThrow('given up');
    await vi.waitUntil(() => signals[1].aborted, 20_000);
    expect([signals[0].aborted, faults]).toEqual([false, []]);
  });

  test('a quiet stream starts before its first item', async () => {
    let release = () => {};
    const quiet = provide('quiet').callback(async function* () {
      yield await new Promise((resolve) => {
        release = resolve;
      });
    });
    const items = await createClient(await open(apiOf(quiet), {})).call('t.quiet');
    release('now');
    expect((await items.next()).value).toBe('now');
  });

  test('a stream waits for its reader, and ends when the reader leaves', async () => {
    let [made, isClosed] = [0, false];
    const flood = provide('flood').callback(async function* () {
      try {
        for (; ; made++) yield 'x'.repeat(2 ** 16);
      } finally {
        isClosed = true;
      }
    });
    const items = await createClient(await open(apiOf(flood), {})).call('t.flood');
    await items.next();
    await sleep(1000);
    expect(made).toBeLessThan(400);
    await items.return();
    await vi.waitUntil(() => isClosed, 20_000);
  });
});
