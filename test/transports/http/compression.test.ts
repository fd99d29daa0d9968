import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import compression from 'compression';
import express from 'express';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createListener } from 'mcbain/http';
import { expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { listening } from '../../support/servers.js';

async function* oneThenQuiet(item, signal) {
  yield item;
  await once(signal, 'abort');
}
const api = apiOf([
  provide('items').callback((_, { signal }) => oneThenQuiet('tea', signal)),
  provide('bytes').callback((_, { signal }) => oneThenQuiet(Buffer.from('tea'), signal)),
  provide('large').callback(async function* () {
    for (let count = 0; count < 15; count++) yield randomBytes(20_000);
  }),
]);
const app = express().use(
  compression({ filter: () => true }),
  createListener(api, { jsonRpc: true }),
);
const url = await listening(app);

test.each([
  ['items', 'text/event-stream', 'data: "tea"\n\n'],
  ['items', '*/*', '"tea"\n'],
  ['bytes', '*/*', 'tea'],
])('%s as %s arrive at once behind compression()', async (name, accept, text) => {
  const { headers, body } = await fetch(`${url}/t/${name}`, {
    method: 'POST',
    headers: { accept },
  });
  expect(headers.get('content-encoding')).toBe('gzip');
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  expect((await reader.read()).value).toBe(text);
  await reader.cancel();
});

test('so do the lines of a batch', async () => {
  const items = await createClient(url, { batch: true }).call('t.items');
  expect((await items.next()).value).toBe('tea');
  await items.return();
});

test('a large download arrives whole, and leaks no listeners', async () => {
  const warn = vi.fn();
  process.on('warning', warn);
  const response = await fetch(`${url}/t/large`, { method: 'POST' });
  expect((await response.arrayBuffer()).byteLength).toBe(300_000);
  process.off('warning', warn);
  expect(warn).not.toHaveBeenCalled();
});
