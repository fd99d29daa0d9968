import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { McBainError } from 'mcbain';
import { createClient, TransportError } from 'mcbain/client';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/projects.js';
import { listening } from '../../support/servers.js';

const answering = (status, type, body, headers) => (_, response) =>
  response.writeHead(status, { 'content-type': type, ...headers }).end(body);

test.each([
  ["a proxy's page", answering(502, 'text/html', '<h1>Bad Gateway</h1>'), { responseStatus: 502 }],
  ['a sign-in page', answering(200, 'text/html', '<form>'), { responseStatus: 200 }],
  [
    "a proxy's problem",
    answering(404, 'application/problem+json', '{"status":404}'),
    { responseStatus: 404 },
  ],
  ['broken JSON', answering(200, 'application/json', '{'), { responseStatus: 200 }],
  [
    'a redirect',
    answering(307, 'text/plain', '', { location: '/elsewhere' }),
    { responseStatus: 307 },
  ],
  ['a dropped connection', (request) => request.socket.destroy(), { status: 502 }],
  ['silence', () => {}, { status: 504 }],
])('%s is a TransportError, and is not retried', async (_, listener, fields) => {
  let count = 0;
  const url = await listening((request, response) => {
    count++;
    listener(request, response);
  });
  const timeout = fields.status === 504 ? 1000 : 30_000;
  const { error } = await createClient(url, { timeout }).safeCall('t.m');
  expect([error instanceof TransportError, error instanceof McBainError, count]).toEqual([
    true,
    true,
    1,
  ]);
  expect(error).toMatchObject(fields);
});

test('a stream that ends without its mark is an error', async () => {
  const items = await createClient(
    await listening(answering(200, 'application/jsonl', '1\n')),
  ).call('t.m');
  expect((await items.next()).value).toBe(1);
  await expect(items.next()).rejects.toThrow('cut short');
});

test('headers are asked for on each call, and go through the given fetch', async () => {
  let next = 0;
  const client = createClient('/api/', {
    headers: async () => new Headers({ 'X-N': ++next }),
    fetch: (url, { headers }) => Response.json([url, headers['x-n']]),
  });
  expect([await client.call('a.b'), await client.call('a.c')]).toEqual([
    ['/api/a/b', '1'],
    ['/api/a/c', '2'],
  ]);
});

test('it stands alone, in under 8 KB gzipped', () => {
  const options = {
    entryPoints: [`${ROOT}/dist/client.js`],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  };
  const { outputFiles, metafile } = buildSync(options);
  expect(Object.keys(metafile.inputs)).toHaveLength(1);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(8000);
});
