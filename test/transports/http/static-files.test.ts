import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import express from 'express';
import { createApi, provide, topic } from 'mcbain';
import { createHandler, createListener } from 'mcbain/http';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { listening, served } from '../../support/servers.js';

const root = mkdtempSync(join(tmpdir(), 'mcbain-static-'));
afterAll(() => rmSync(root, { recursive: true }));
const dir = join(root, 'public');
const FILES = {
  'secret.txt': 'SECRET',
  'public-old/a.txt': 'SECRET',
  'public/.env': 'SECRET',
  'public/.git/config': 'SECRET',
  'public/index.html': '<p>app',
  'public/app.js': '0123456789',
  'public/empty.txt': '',
  'public/é 1.css': 'a{}',
  'public/guide/index.html': '<p>guide',
  'public/bare/a.txt': 'a',
  'public/items/7': 'file',
  'public/manifest.json': '"file"',
};
for (const [path, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}
const LINKS = { out: '../secret.txt', up: '..', env: '.env', loop: 'loop', 'same.js': 'app.js' };
for (const [name, target] of Object.entries(LINKS)) symlinkSync(target, join(dir, name));
symlinkSync(dir, join(root, 'current'));

const show = provide()
  .route('GET /items/{id}')
  .param('id', 'string')
  .callback(({ id }) => id);
const api = createApi({ name: 'Shop', topics: { stock: topic({ methods: { show } }) } });
const originOf = async (options) => new URL(await served(api, options)).origin;
const HTML = { accept: 'text/html,*/*;q=0.8' };

/** The path is sent as it is written. */
async function get(url, path, headers = {}, method = 'GET') {
  const [response] = await once(request(url, { path, headers, method }).end(), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, headers: response.headers, text };
}

describe('static files', async () => {
  const onError = vi.fn();
  const url = await originOf({ static: { dir }, basePath: '/api', onError });

  test.each([
    ['/', '<p>app', 'text/html; charset=utf-8'],
    ['/app.js?v=2', '0123456789', 'text/javascript; charset=utf-8'],
    ['/same.js', '0123456789', 'text/javascript; charset=utf-8'],
    ['/%C3%A9%201.css', 'a{}', 'text/css; charset=utf-8'],
    ['/empty.txt', '', 'text/plain; charset=utf-8'],
    ['/guide/', '<p>guide', 'text/html; charset=utf-8'],
    ['/items/7', 'file', 'application/octet-stream'],
  ])('%s is served from the root', async (path, text, type) => {
    const headers = { 'content-type': type, 'content-length': String(text.length) };
    expect(await get(url, path)).toMatchObject({ status: 200, text, headers });
    expect(await get(url, path, {}, 'HEAD')).toMatchObject({ status: 200, text: '', headers });
  });

  test.each([
    ...['/.env', '/%2eenv', '/.git/config', '/env', '/out', '/up/secret.txt', '/loop'],
    ...['/../secret.txt', '/%2e%2e/secret.txt', '/..%2fsecret.txt', '/guide/../app.js'],
    ...['/..\\secret.txt', '/guide%5c..%5c.env', '/guide%2findex.html', '/up/public-old/a.txt'],
    ...[
      '/app.js%00',
      '/%ff',
      '/%',
      '//app.js',
      '/app.js/',
      '/bare',
      '/bare/',
      `/${root}/secret.txt`,
    ],
    `/${'a'.repeat(300)}`,
  ])('%s is not found', async (path) => {
    expect((await get(url, path)).status).toBe(404);
    expect(onError).not.toHaveBeenCalled();
  });

  test('take only GET and HEAD', async () => {
    expect((await get(url, '/app.js', {}, 'POST')).status).toBe(404);
  });

  test('answer conditional requests', async () => {
    const { etag, 'last-modified': date } = (await get(url, '/app.js')).headers;
    const statusOf = async (headers) => (await get(url, '/app.js', headers)).status;
    expect(await statusOf({ 'if-none-match': etag })).toBe(304);
    expect(await statusOf({ 'if-modified-since': date })).toBe(304);
    expect(await statusOf({ 'if-none-match': '"old"', 'if-modified-since': date })).toBe(200);
    expect(await statusOf({ 'if-match': '"old"' })).toBe(412);
    expect(await statusOf({ range: 'bytes=1-', 'if-range': etag })).toBe(206);
    expect(await statusOf({ range: 'bytes=1-', 'if-range': '"old"' })).toBe(200);
  });

  test.each([
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=0-1,4-5', 200, '0123456789', undefined],
    ['bytes=10-', 416, expect.any(String), 'bytes */10'],
  ])('answer the range %s', async (range, ...expected) => {
    const { status, text, headers } = await get(url, '/app.js', { range });
    expect([status, text, headers['content-range']]).toEqual(expected);
  });

  test('are behind the Host check', async () => {
    expect((await get(url, '/app.js', { host: 'other.example' })).status).toBe(403);
  });

  test('hide no route, and no page but that at the root, and come before a mount at the root', async () => {
    const url = await originOf({ static: { dir }, mount: { '/': () => new Response('mount') } });
    expect((await get(url, '/items/7')).text).toBe('"7"');
    expect((await get(url, '/manifest.json')).text).toContain('Shop');
    expect((await get(url, '/')).text).toBe('<p>app');
    expect((await get(url, '/app.js')).text).toBe('0123456789');
    expect((await get(url, '/other.js')).text).toBe('mount');
  });

  test('may be in a linked folder, under Express, where a folder gets its slash', async () => {
    const listener = createListener(api, { static: { dir: pathToFileURL(join(root, 'current')) } });
    const url = await listening(express().use('/v1', listener));
    const response = await fetch(`${url}/v1/guide?a=1`);
    expect([response.url, await response.text()]).toEqual([`${url}/v1/guide/?a=1`, '<p>guide']);
  });
});

describe('a single-page app', async () => {
  const beside = await originOf({ static: { dir, spa: true }, basePath: '/api' });
  const atRoot = await originOf({ static: { dir, spa: true }, docs: false });

  test('answers a browser that navigates', async () => {
    for (const url of [beside, atRoot])
      for (const path of ['/', '/users/j.doe', '/apis'])
        expect(await get(url, path, HTML)).toMatchObject({ status: 200, text: '<p>app' });
    expect((await get(beside, '/stock/7', HTML)).headers.vary).toBe('accept');
  });

  test.each([
    [beside, '/api/nope', HTML, 404],
    [beside, '/missing.js', { accept: '*/*' }, 404],
    [beside, '/.env', HTML, 404],
    [atRoot, '/stock/nope', HTML, 404],
    [atRoot, '/stock/show', HTML, 400],
    [atRoot, '/items/7/nope', HTML, 404],
    [atRoot, '/openapi.json', HTML, 404],
    [atRoot, '/stok/show', {}, 404],
  ])('hides no error: %#', async (url, path, headers, status) => {
    expect((await get(url, path, headers)).status).toBe(status);
  });

  test('answers no POST', async () => {
    expect((await get(beside, '/users', HTML, 'POST')).status).toBe(404);
  });
});

test.each([
  [{ static: dir }, 'expected an object of options (dir, spa)'],
  [{ static: {} }, 'must be a path or a file: URL'],
  [{ static: { dir: join(dir, 'app.js') } }, 'must be a folder'],
  [{ static: { dir: join(dir, 'nope') } }, 'must be a folder'],
  [{ static: { dir: join(dir, 'bare'), spa: true } }, 'needs an index.html'],
  [{ static: { dir, spa: true }, mount: { '/': vi.fn() } }, 'Keep one'],
])('bad options are refused: %#', (options, message) => {
  expect(() => createListener(api, options)).toThrow(message);
});

test('a Fetch handler refuses the option', () => {
  expect(() => createHandler(api, { static: { dir } })).toThrow("static needs Node's modules");
});

test.each(['', '/api'])(
  'a missing file is no call to observers, with the base path %j',
  async (base) => {
    const methods = [];
    const observers = [{ end: ({ method }) => methods.push(method) }];
    const topics = { stock: topic({ methods: { show } }) };
    const options = { static: { dir }, ...(base && { basePath: base }) };
    const { origin } = new URL(
      await served(createApi({ name: 'Shop', topics, observers }), options),
    );
    expect((await get(origin, '/assets/gone.js')).status).toBe(404);
    expect((await get(origin, `${base}/stock/shw`, {}, 'POST')).status).toBe(404);
    expect(methods).toEqual(['stock.shw']);
  },
);
