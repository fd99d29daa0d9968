import { provide } from 'mcbain';
import { BadRequest, createClient } from 'mcbain/client';
import { expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { served } from '../../support/servers.js';

const echo = provide('m').callback((_, { headers }) => Object.fromEntries(headers));
const url = await served(apiOf(echo), { jsonRpc: true });

const OF_ONE_HOP = {
  connection: 'Upgrade, X-Hop',
  'x-hop': '1',
  host: 'front.example',
  'content-length': '310',
  'content-encoding': 'gzip',
  'accept-encoding': 'zstd',
  'transfer-encoding': 'chunked',
  'keep-alive': 'timeout=5',
  'proxy-authorization': 'Basic YTpi',
  expect: '100-continue',
  te: 'trailers',
  upgrade: 'h2c',
};

test.each([false, true])('the headers of a request can be forwarded (batch: %s)', async (batch) => {
  const headers = { ...OF_ONE_HOP, cookie: 'seat=4' };
  const seen = await createClient(url, { headers, batch }).call('t.m');
  expect(seen.cookie).toBe('seat=4');
  expect(Object.keys(OF_ONE_HOP).filter((name) => seen[name] === OF_ONE_HOP[name])).toEqual([]);
});

test.each([FormData, URLSearchParams])('a form is refused as the parameters', async (Form) => {
  const { error } = await createClient(url).safeCall('t.m', new Form());
  expect(error).toBeInstanceOf(BadRequest);
  expect(error.message).toContain(`not a ${Form.name}`);
});
