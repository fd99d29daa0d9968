// One set of requests, sent to the packed package on each runtime.
import { cpSync } from 'node:fs';
import { createClient } from 'mcbain/client';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectWithInstall } from '../../support/projects.js';
import { raw } from '../../support/servers.js';
import { SERVERS } from './servers.js';

let project: string;
beforeAll(() => {
  project = projectWithInstall({});
  cpSync(new URL('./app', import.meta.url), project, { recursive: true });
});

const BYTES = new Uint8Array([0, 255, 13, 10]);

function formOf(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

async function itemsOf(stream, items = []) {
  for await (const item of await stream) items.push(item);
  return items;
}

describe.each(Object.keys(SERVERS))('%s', (runtime) => {
  let url: string;
  beforeAll(async () => {
    url = await SERVERS[runtime](project);
  });
  const call = (name, ...rest) => createClient(url).call(`t.${name}`, ...rest);
  const post = (path, body) => fetch(url + path, { method: 'POST', body });
  const statusOf = async (path, request) => (await raw(url + path, request)).status;
  const happened = (event) => expect.poll(() => call('events'), { timeout: 8000 }).toContain(event);
  /** The case is expected to fail on one runtime, so the suite says when that stops being so. */
  const failsOn = (name) => (runtime === name ? it.fails : it);

  describe('calls', () => {
    it('answers a POST and a GET', async () => {
      expect(await call('add', { one: 1, two: 4 })).toBe(5);
      expect(await (await fetch(`${url}/t/add?one=1&two=4`)).json()).toBe(5);
    });

    it('answers 304 to a GET whose result the caller has', async () => {
      const get = (headers?) => fetch(`${url}/t/add?one=1&two=4`, { headers });
      const etag = (await get()).headers.get('etag');
      expect((await get({ 'if-none-match': etag })).status).toBe(304);
    });

    it.each([0, 5, 200_000])('passes %i bytes through a mount', async (size) => {
      const response = await post('/echo', 'a'.repeat(size));
      expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
      expect(await response.text()).toHaveLength(size);
    });

    it('names the broken rules', async () => {
      await expect(call('add', { one: 0.5 })).rejects.toMatchObject({
        status: 400,
        rejects: { one: ['integer(1)'], two: ['required(1)'] },
      });
    });

    it('answers 204 for no result, and 400 for malformed JSON', async () => {
      expect(await statusOf('/t/nothing', { body: '{}' })).toBe(204);
      expect(await statusOf('/t/echo', { body: '{' })).toBe(400);
    });

    it('reads a character that is split between chunks', async () => {
      const bytes = Buffer.from('{"value":"🍵"}');
      const body = [bytes.subarray(0, 12), bytes.subarray(12)];
      expect((await raw(`${url}/t/echo`, { body })).text).toBe('"🍵"');
    });

    it('carries native values both ways', async () => {
      const params = { when: new Date(5), count: 2n ** 70n, bytes: BYTES };
      expect(await createClient(url, { native: true }).call('t.native', params)).toEqual({
        ...params,
        map: new Map([['a', new Set([1])]]),
      });
    });

    it('sends an error as it is, and a fault as a bare 500', async () => {
      await expect(call('missing')).rejects.toMatchObject({ status: 404, message: 'No such tea' });
      const { status, text } = await raw(`${url}/t/crash`);
      expect([status, text.includes('private')]).toEqual([500, false]);
      await happened('fault: private detail');
    });

    it('follows routes, with a query, a form or HEAD', async () => {
      const path = '/articles/th%C3%A9';
      expect(await (await fetch(`${url}${path}?page=2`)).json()).toEqual({ slug: 'thé', page: 2 });
      const posted = await post(path, new URLSearchParams({ page: '3' }));
      expect([posted.status, await posted.json()]).toEqual([201, { slug: 'thé', page: 3 }]);
      expect(await raw(url + path, { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
      expect(await statusOf(path, { method: 'PUT' })).toBe(405);
    });

    it('reads headers, and sets two cookies', async () => {
      expect(await raw(`${url}/t/cookies`, { headers: { 'x-guest': 'a' } })).toMatchObject({
        text: '"a"',
        headers: { 'set-cookie': ['a=1', 'b=2'] },
      });
    });

    it('answers a batch', async () => {
      const client = createClient(url, { batch: true });
      const sums = [1, 2].map((one) => client.call('t.add', { one, two: 1 }));
      expect(await Promise.all(sums)).toEqual([2, 3]);
    });

    it.each([
      ['/', '<html'],
      ['/manifest.json', '"Shared"'],
      ['/openapi.json', '/articles/{slug}'],
    ])('serves %s', async (path, part) => {
      expect(await (await fetch(url + path)).text()).toContain(part);
    });

    // workerd does not abort the signal of a Request whose caller leaves before the response starts.
    failsOn('workerd')('aborts the signal of a call whose caller leaves', async () => {
      const controller = new AbortController();
      const waiting = call('wait', {}, { signal: controller.signal }).catch(() => {});
      await happened('call started');
      controller.abort();
      await waiting;
      await happened('call aborted');
    });
  });

  describe('files', () => {
    it('takes an upload from the client, above the limit for JSON', async () => {
      const file = new File([BYTES, new Uint8Array(200_000)], 'thé.png');
      expect(await call('upload', { file, width: 8 })).toMatchObject({
        name: 'thé.png',
        size: 200_004,
        start: [...BYTES],
        width: 8,
      });
    });

    it('takes an upload from a form', async () => {
      const response = await post('/files', formOf({ file: new File([BYTES], 'a'), width: '8' }));
      expect(await response.json()).toMatchObject({ name: 'a', start: [...BYTES], width: 8 });
    });

    it('takes several files', async () => {
      const files = [new File(['x'], 'a'), new File(['yz'], 'b')];
      expect(await call('names', { files })).toEqual([
        ['a', 1],
        ['b', 2],
      ]);
    });

    it('keeps the name of an empty upload', async () => {
      expect(await call('names', { files: [new File([], 'a')] })).toEqual([['a', 0]]);
    });

    it('keeps the media type of an upload', async () => {
      const file = new File(['x'], 'avatar', { type: 'image/png' });
      expect((await call('upload', { file })).type).toBe('image/png');
    });

    it('refuses a malformed form', async () => {
      const headers = { 'content-type': 'multipart/form-data; boundary=x' };
      expect(await statusOf('/files', { headers, body: 'no parts' })).toBe(400);
    });

    it('sends a file with its name and type', async () => {
      const file = await call('download');
      expect([file.name, await file.text()]).toEqual(['thé.csv', 'a,b\n']);
      expect(file.type).toMatch(/^text\/csv/);
    });
  });

  describe('streams', () => {
    it('sends items, and then an error', async () => {
      expect(await itemsOf(call('count'))).toEqual([1, 2]);
      const items = [];
      await expect(itemsOf(call('count', { fails: true }), items)).rejects.toThrow('No third');
      expect(items).toEqual([1, 2]);
    });

    it('sends server-sent events', async () => {
      const response = await fetch(`${url}/count`, { headers: { accept: 'text/event-stream' } });
      expect(await response.text()).toContain('data: 1\n\ndata: 2\n\nevent: end\n');
    });

    it('sends bytes', async () => {
      const response = await fetch(`${url}/chunks`);
      expect([...new Uint8Array(await response.arrayBuffer())]).toEqual([0, 255, 7]);
    });

    // Bun 1.3 ends the response in the normal way, however the stream of its body fails.
    failsOn('Bun')('never lets bytes that were cut short look complete', async () => {
      const response = await fetch(`${url}/chunks?fails=true`);
      await expect(response.arrayBuffer()).rejects.toThrow();
    });

    it('sends items as they come, and closes a stream whose caller leaves', async () => {
      for await (const item of await call('endless')) {
        expect(item).toBe('tick');
        break;
      }
      await happened('stream closed');
    });
  });

  describe('limits', () => {
    const jsonOf = (size) => `{"value":"${'x'.repeat(size - 12)}"}`;

    it.each([
      ['with its length', (text) => text],
      ['in chunks', (text) => [text.slice(0, 5000), text.slice(5000)]],
    ])('takes a body %s up to the limit, and no further', async (_, send) => {
      expect(await statusOf('/t/echo', { body: send(jsonOf(10_000)) })).toBe(200);
      expect(await statusOf('/t/echo', { body: send(jsonOf(10_001)) })).toBe(413);
    });

    it('refuses an upload by its stated length', async () => {
      const headers = {
        'content-type': 'multipart/form-data; boundary=x',
        'content-length': '300001',
      };
      expect(await statusOf('/files', { headers, body: ['--x', null] })).toBe(413);
    });

    it('refuses deep nesting', async () => {
      await expect(call('echo', { value: [[[[[[[[[1]]]]]]]]] })).rejects.toMatchObject({
        status: 400,
      });
    });

    it('refuses a long batch', async () => {
      const calls = [1, 2, 3, 4].map((id) => ({ jsonrpc: '2.0', id, method: 't.echo' }));
      const { text } = await raw(`${url}/rpc.json`, { body: JSON.stringify(calls) });
      expect(JSON.parse(text).error.code).toBe(-32600);
    });

    it('refuses another content type', async () => {
      expect((await post('/t/echo', '{}')).status).toBe(415);
    });

    it.concurrent.each([
      ['JSON', '/t/echo', { 'content-length': '50' }],
      ['JSON in chunks', '/t/echo', {}],
      ['a form', '/files', { 'content-type': 'multipart/form-data; boundary=x' }],
    ])('answers 408 when %s stalls', async (_, path, headers) => {
      expect(await statusOf(path, { headers, body: ['{', null] })).toBe(408);
      expect(await call('add', { one: 1, two: 1 })).toBe(2);
    });
  });
});
