import { once } from 'node:events';
import { get } from 'node:http';
import { createListener } from 'mcbain/http';
import { expect, test } from 'vitest';
import api from '../../support/served-api.js';
import { listening, raw, served } from '../../support/servers.js';

// biome-ignore lint/suspicious/noThenProperty: query builders return such objects
const thenable = (value) => ({ then: (resolve) => resolve(value) });

test.each([
  [true, 200],
  [thenable(true), 200],
  [thenable(false), 403],
  [new Response('no', { status: 401 }), 403],
  [new Error('no'), 403],
  ['false', 403],
  [1, 403],
])('only true opens guarded docs (%#)', async (verdict, status) => {
  const url = await served(api, { guardDocs: () => verdict });
  expect((await raw(`${url}/manifest.json`, { method: 'GET' })).status).toBe(status);
  expect((await raw(`${url}/complete.json`)).status).toBe(status === 200 ? 400 : 403);
});

test('hidden docs do not tell the base path', async () => {
  const url = await served(api, { docs: false, basePath: '/hush' });
  expect((await raw(new URL('/x', url))).text).not.toContain('hush');
});

test("Vary and the exposed headers are added to the host's", async () => {
  const listener = createListener(api, { cors: ['https://app.test'] });
  const url = await listening((request, response) => {
    response
      .setHeader('vary', ['Cookie', 'Origin'])
      .setHeader('access-control-expose-headers', 'ETag');
    listener(request, response);
  });
  const headersFor = async (origin) =>
    (await raw(`${url}/t/exit`, { headers: { origin } })).headers;
  expect(await headersFor('https://app.test')).toMatchObject({
    vary: 'Cookie, Origin',
    'access-control-expose-headers': 'ETag, mcbain-exit-code, allow',
  });
  expect((await headersFor('https://other.test'))['access-control-expose-headers']).toBe('ETag');
});

test.each([
  ['http://localhost/manifest.json', 'localhost', 200],
  ['HTTP://localhost:1?x', 'localhost', 200],
  ['http://localhost/t/count?to=1', 'localhost', 200],
  ['http://evil.test/manifest.json', 'localhost', 403],
  ['http://localhost@evil.test/manifest.json', 'localhost', 403],
  ['http://localhost/manifest.json', 'evil.test', 403],
  ['http://localhost/t/../manifest.json', 'localhost', 404],
  ['//localhost/manifest.json', 'localhost', 404],
  ['//', 'localhost', 404],
  ['*', 'localhost', 404],
])('the request target %s with the Host %s is a %i', async (path, host, status) => {
  const sent = get(await served(api), { path, headers: { host }, agent: false });
  const [response] = await once(sent, 'response');
  expect(response.resume().statusCode).toBe(status);
});
