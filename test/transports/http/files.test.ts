import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createListener } from 'mcbain/http';
import * as v from 'valibot';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, listening, raw, served } from '../../support/servers.js';

const BYTES = new Uint8Array([0, 255, 10, 13]);
const about = async (file) => [file.name, file.type, [...new Uint8Array(await file.arrayBuffer())]];
const gives = (name, callback) => provide(name).readonly().callback(callback);
const api = apiOf([
  provide('upload')
    .param('file', v.file())
    .param('more', v.optional(v.array(v.file()), []))
    .param('zod', z.file().optional())
    .param('size', v.optional(v.number()))
    .route('POST /uploads')
    .callback(async ({ file, more, zod, size }) => ({
      files: await Promise.all([file, ...more, ...(zod ? [zod] : [])].map(about)),
      size,
    })),
  provide('nested')
    .param('doc', v.object({ at: v.date(), pages: v.array(v.blob()), raw: v.instance(Uint8Array) }))
    .callback(async ({ doc }) => [doc.at, await doc.pages[0].text(), [...doc.raw]]),
  provide('raw')
    .param('data', v.instance(Uint8Array))
    .callback(({ data }) => [...data]),
  provide('plain')
    .param('n', v.number())
    .route('POST /plain')
    .callback(({ n }) => n),
  provide('named')
    .param('name', v.string())
    .readonly()
    .callback(({ name }) => new File([BYTES], name, { type: 'image/png' })),
  gives('page', () => new Blob(['<script>'], { type: 'text/html' })),
  gives('sheet', () => new Blob(['<script>'], { type: 'text/xsl' })),
  gives('parts', () => new Blob(['<script>'], { type: 'multipart/x-mixed-replace' })),
  gives('bytes', () => BYTES),
  gives('empty', () => new Blob([])),
  gives('inside', () => ({ a: BYTES, b: [new Blob(['hi']), Buffer.from('yo')] })),
  gives('node', () => Readable.from([BYTES, BYTES], { objectMode: false })),
  gives('web', () => new Blob([BYTES, BYTES]).stream()),
  gives('generator', async function* (_, { response }) {
    response.headers.set('content-type', 'text/csv');
    yield* [BYTES, BYTES];
  }),
  gives('late', async function* () {
    await sleep(600);
    yield* [BYTES, BYTES];
  }),
  gives('broken', async function* () {
    yield BYTES;
    await sleep(20);
    throw new Error('disk');
  }),
]);
const formOf = (...entries) => {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
};
const FILE = new File([BYTES], 'é "1".png', { type: 'image/png' });
const SEEN = ['é "1".png', 'image/png', [...BYTES]];

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  let url = '';
  beforeAll(async () => {
    url = await start(api, { limits: { body: 2000, upload: 200_000 }, onError() {} });
  });
  const post = (path, body) => fetch(url + path, { method: 'POST', body });

  test.each(['/uploads', '/t/upload'])('%s takes files beside typed fields', async (path) => {
    const form = formOf(['file', FILE], ['more', FILE], ['zod', FILE], ['size', '3']);
    expect(await (await post(path, form)).json()).toEqual({ files: [SEEN, SEEN, SEEN], size: 3 });
  });

  test('an input that was left empty is absent', async () => {
    const form = formOf(['file', FILE], ['more', new File([], '')], ['zod', ''], ['size', '']);
    expect(await (await post('/uploads', form)).json()).toEqual({ files: [SEEN] });
  });

  test('bytes come as a file, or as base64', async () => {
    expect(await (await post('/t/raw', formOf(['data', FILE]))).json()).toEqual([...BYTES]);
    expect((await raw(`${url}/t/raw`, { body: '{"data":"AP8KDQ=="}' })).text).toBe('[0,255,10,13]');
    expect((await raw(`${url}/t/raw`, { body: '{"data":"not base64!"}' })).status).toBe(400);
  });

  test('text where a file belongs is rejected', async () => {
    const { rejects } = await (await post('/uploads', formOf(['file', 'AAAA']))).json();
    expect(Object.keys(rejects)).toEqual(['file']);
  });

  test('what is too large is refused, and before it is buffered', async () => {
    const headers = {
      'content-type': 'multipart/form-data; boundary=x',
      'content-length': 200_001,
    };
    expect((await raw(`${url}/uploads`, { headers, body: [null] })).status).toBe(413);
    const long = 'x'.repeat(3000);
    expect((await post('/uploads', formOf(['file', new Blob([long])]))).status).toBe(200);
    expect((await post('/uploads', formOf(['file', FILE], ['size', long]))).status).toBe(413);
    expect((await post('/plain', formOf(['n', new Blob([long])]))).status).toBe(413);
    const many = await post('/uploads', formOf(...Array(1001).fill(['a', ''])));
    expect((await many.json()).detail).toBe('The form has over 1000 parts');
  });

  test.each([
    ['multipart/form-data', 'lacks its boundary'],
    ['multipart/form-data; boundary=x', 'not valid multipart'],
  ])('a broken %s is a 400', async (type, detail) => {
    const answer = await raw(`${url}/uploads`, { headers: { 'content-type': type }, body: 'junk' });
    expect(answer).toMatchObject({ status: 400, text: expect.stringContaining(detail) });
  });

  test('a file comes with its type, its size and a name that stays text', async () => {
    const name = encodeURIComponent('é"\r\nx: 1;.png');
    const answer = await fetch(`${url}/t/named?name=${name}`);
    expect(Object.fromEntries(answer.headers)).toMatchObject({
      'content-type': 'image/png',
      'content-length': '4',
      'x-content-type-options': 'nosniff',
      'content-disposition': `attachment; filename="____x: 1_.png"; filename*=UTF-8''${name}`,
    });
    expect(new Uint8Array(await answer.arrayBuffer())).toEqual(BYTES);
    const head = await fetch(`${url}/t/named?name=a`, { method: 'HEAD' });
    expect(head.headers.get('content-length')).toBe('4');
    for (const name of ['page', 'sheet', 'parts'])
      expect((await fetch(`${url}/t/${name}`)).headers.get('content-security-policy')).toBe(
        'sandbox',
      );
    expect(await (await fetch(`${url}/t/empty`)).text()).toBe('');
  });

  test.each([
    ['node', 'application/octet-stream'],
    ['web', 'application/octet-stream'],
    ['generator', 'text/csv'],
  ])('the stream %s is sent as bytes', async (name, type) => {
    const answer = await fetch(`${url}/t/${name}`);
    expect(answer.headers.get('content-type')).toBe(type);
    expect([...new Uint8Array(await answer.arrayBuffer())]).toEqual([...BYTES, ...BYTES]);
  });

  test('bytes inside JSON are base64', async () => {
    expect(await (await fetch(`${url}/t/inside`)).json()).toEqual({
      a: 'AP8KDQ==',
      b: ['aGk=', 'eW8='],
    });
  });

  test('the client sends files at any depth, and gets what the method returned', async () => {
    const client = createClient(url);
    expect(await client.call('t.upload', { file: FILE, more: [FILE] })).toEqual({
      files: [SEEN, SEEN],
    });
    const doc = { at: new Date(0), pages: [new Blob(['one'])], raw: BYTES };
    expect(await client.call('t.nested', { doc })).toEqual([doc.at.toJSON(), 'one', [...BYTES]]);
    expect(await about(await client.call('t.named', { name: FILE.name }))).toEqual(SEEN);
    expect(await client.call('t.bytes')).toEqual(BYTES);
    for (const name of ['t.node', 't.late']) {
      const chunks = await Readable.from(await client.call(name)).toArray();
      expect([...Buffer.concat(chunks)]).toEqual([...BYTES, ...BYTES]);
    }
  });
});

test('a download that fails does not look whole, and is reported once', async () => {
  const onError = vi.fn();
  const url = await served(api, { onError });
  await expect((await fetch(`${url}/t/broken`)).arrayBuffer()).rejects.toThrow('terminated');
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['disk']);
  const items = await createClient(url).call('t.broken');
  await expect(Readable.from(items).toArray()).rejects.toMatchObject({ code: 'TransportError' });
});

test('the client of 0.1.0, which reads only JSON, gets base64', async () => {
  const headers = { 'mcbain-mark-end': 'true' };
  expect((await raw(`${await served(api)}/t/bytes`, { headers })).text).toBe('"AP8KDQ=="');
});

test.each([[['__proto__', 'x']], [['constructor']], [['n', 'length']], 'n', [[]]])(
  'a file cannot be put at %j',
  async (path) => {
    const upload = JSON.stringify({ params: { n: [] }, paths: [path] });
    const answer = await fetch(`${await served(api)}/t/plain`, {
      method: 'POST',
      headers: { 'mcbain-mark-end': 'true' },
      body: formOf(['mcbain-upload', upload], ['mcbain-file', FILE]),
    });
    expect((await answer.json()).detail).toContain('do not match their paths');
  },
);

test('a form that Express has parsed still arrives', async () => {
  const url = await listening(express().use(express.urlencoded()).use(createListener(api)));
  const answer = await fetch(`${url}/plain`, {
    method: 'POST',
    body: new URLSearchParams({ n: '5' }),
  });
  expect(await answer.json()).toBe(5);
});
