import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliDecompressSync, createBrotliDecompress, createGunzip, gunzipSync } from 'node:zlib';
import compression from 'compression';
import express from 'express';
import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler, createListener } from 'mcbain/http';
import * as v from 'valibot';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { ADAPTERS, listening, served } from '../../support/servers.js';

const TEXT = 'é0123456789'.repeat(200);
const dir = mkdtempSync(join(tmpdir(), 'mcbain-compress-'));
afterAll(() => rmSync(dir, { recursive: true }));
for (const name of ['a.txt', 'a.png']) writeFileSync(join(dir, name), TEXT);

const seen = { made: 0, closed: vi.fn() };
const reading = () => provide().readonly();
const methods = {
  text: reading()
    .param('size', v.optional(v.number()))
    .param('header', v.optional(v.string()))
    .callback(({ size, header }, { response }) => {
      if (header) response.headers.set(...header.split(':'));
      return TEXT.slice(0, size);
    }),
  quiet: reading().callback(async function* (_, { signal }) {
    try {
      yield 'first';
      await once(signal, 'abort');
    } finally {
      seen.closed();
    }
  }),
  endless: reading().callback(async function* () {
    for (;;) {
      seen.made++;
      yield crypto.getRandomValues(new Uint32Array(16_000)).join();
    }
  }),
  failing: reading().callback(async function* () {
    yield TEXT;
    throw new Error('lost');
  }),
  file: reading().callback(() => new File([TEXT], 'a.txt', { type: 'text/plain' })),
};
const api = createApi({ name: 'Texts', topics: { t: topic({ methods }) } });

const open = async (url, headers = {}, method = 'GET') =>
  (await once(request(url, { headers, method }).end(), 'response'))[0];
const DECODERS = { br: brotliDecompressSync, gzip: gunzipSync };
async function get(...given) {
  const response = await open(...given);
  const { statusCode: status, headers } = response;
  const bytes = Buffer.concat(await response.toArray());
  const coding = headers['content-encoding'];
  const text = String(bytes.length > 0 && coding in DECODERS ? DECODERS[coding](bytes) : bytes);
  return { status, headers, coding, text, size: bytes.length };
}
const GZIP = { 'accept-encoding': 'gzip' };

describe('compress', async () => {
  const typed = (body, headers) => () =>
    new Response(body, { headers: { 'content-type': 'text/plain', ...headers } });
  const url = await served(api, {
    compress: true,
    etag: true,
    static: { dir },
    onError: vi.fn(),
    mount: {
      '/large': typed(TEXT),
      '/small': typed('a'),
      '/coded': typed(TEXT, { 'content-encoding': 'other' }),
    },
  });

  test.each([
    ['gzip, deflate, br, zstd', 'br'],
    ['GZIP', 'gzip'],
    ['br;q=0.5, gzip', 'gzip'],
    ['*', 'br'],
    ['*, br;q=0', 'gzip'],
    ['gzip;q=0.1', 'gzip'],
    ['gzip;q=0.5, identity', undefined],
    ['gzip;q=0', undefined],
    ['br;q=nonsense, gzip', 'gzip'],
    ['identity;q=0, other', undefined],
    ['', undefined],
    [undefined, undefined],
  ])('answers Accept-Encoding: %s with %s', async (accepted, expected) => {
    const given = accepted === undefined ? {} : { 'accept-encoding': accepted };
    const { coding, text, headers, size } = await get(`${url}/t/text`, given);
    expect([coding, JSON.parse(text), headers.vary]).toEqual([expected, TEXT, 'accept-encoding']);
    expect(size < 200).toBe(expected !== undefined);
  });

  test.each(['/a.txt', '/large', '/t/file'])('covers %s, and its HEAD', async (path) => {
    expect(await get(url + path, GZIP)).toMatchObject({ coding: 'gzip', text: TEXT });
    const head = await get(url + path, GZIP, 'HEAD');
    expect(head).toMatchObject({ coding: 'gzip', size: 0 });
    expect(head.headers['content-length']).toBeUndefined();
  });

  test.each([
    ['/t/text?size=5', undefined],
    ['/t/text?header=cache-control:no-transform', undefined],
    ['/small', undefined],
    ['/a.png', undefined],
    ['/coded', 'other'],
  ])('leaves %s alone', async (path, coding) => {
    expect(await get(url + path, GZIP)).toMatchObject({ status: 200, coding });
    expect(await get(url + path, GZIP, 'HEAD')).toMatchObject({ status: 200, coding });
  });

  test('leaves a range alone, and the tag of a compressed file resumes nothing', async () => {
    const range = { ...GZIP, range: 'bytes=0-1199' };
    expect(await get(`${url}/a.txt`, range)).toMatchObject({ status: 206, size: 1200 });
    const { etag } = (await get(`${url}/a.txt`, GZIP)).headers;
    expect((await get(`${url}/a.txt`, { ...range, 'if-range': etag })).status).toBe(200);
  });

  test.each(['/a.txt', '/t/text'])('has a weak tag for %s, which gets a 304', async (path) => {
    const { etag } = (await get(url + path, GZIP)).headers;
    expect(etag).toMatch(/^W\/"/);
    expect(await get(url + path, { ...GZIP, 'if-none-match': etag })).toMatchObject({
      status: 304,
      coding: undefined,
      headers: { etag, vary: 'accept-encoding' },
    });
  });

  test.each([
    ['gzip', createGunzip, '*/*', '"first"\n'],
    ['br', createBrotliDecompress, 'text/event-stream', 'data: "first"\n\n'],
  ])('sends each item at once in %s, and a disconnect ends the call', async (...row) => {
    const [coding, decoder, accept, expected] = row;
    seen.closed.mockClear();
    const response = await open(`${url}/t/quiet`, { 'accept-encoding': coding, accept });
    expect(String(await once(response.pipe(decoder()), 'data'))).toBe(expected);
    response.destroy();
    await vi.waitFor(() => expect(seen.closed).toHaveBeenCalledOnce());
  });

  test('keeps the backpressure of a stream', async () => {
    const response = await open(`${url}/t/endless`, GZIP);
    let before = -1;
    const hasStopped = () => {
      const last = before;
      before = seen.made;
      return last === before;
    };
    await vi.waitUntil(hasStopped, { interval: 200, timeout: 4000 });
    expect(seen.made).toBeLessThan(500);
    response.destroy();
  });

  test('is read by the client, files and errors of streams too', async () => {
    const client = createClient(url);
    expect(await client.call('t.text')).toBe(TEXT);
    expect(await (await client.call('t.file')).text()).toBe(TEXT);
    const items = (await client.call('t.failing'))[Symbol.asyncIterator]();
    expect((await items.next()).value).toBe(TEXT);
    await expect(items.next()).rejects.toMatchObject({ status: 500 });
  });

  test("is not repeated by Express's own", async () => {
    const app = express().use(compression(), createListener(api, { compress: true }));
    expect(JSON.parse((await get(`${await listening(app)}/t/text`, GZIP)).text)).toBe(TEXT);
  });

  test('is refused by a Fetch handler', () => {
    expect(() => createHandler(api, { compress: true })).toThrow("compress needs Node's modules");
  });
});

describe.each(Object.entries(ADAPTERS))('etag, on %s', async (_, start) => {
  const url = `${await start(api, { etag: true })}/t`;
  const tagOf = async (path, method?) => (await get(url + path, {}, method)).headers.etag;

  test('gives 304 until the result changes', async () => {
    const etag = await tagOf('/text');
    expect(await tagOf('/text', 'HEAD')).toBe(etag);
    for (const list of [etag, `"a,b", ${etag.slice(2)}`, '*'])
      expect(await get(`${url}/text`, { 'if-none-match': list })).toMatchObject({
        status: 304,
        size: 0,
        headers: { etag },
      });
    expect((await get(`${url}/text?size=5`, { 'if-none-match': etag })).status).toBe(200);
  });

  test("honours a method's own tag", async () => {
    const { status } = await get(`${url}/text?header=etag:"v1"`, { 'if-none-match': 'W/"v1"' });
    expect(status).toBe(304);
  });

  test('tags no POST, error, download or reply that must not be stored', async () => {
    expect(await tagOf('/text', 'POST')).toBeUndefined();
    for (const path of ['/text?size=x', '/file', '/text?header=cache-control:no-store'])
      expect(await tagOf(path)).toBeUndefined();
  });
});
