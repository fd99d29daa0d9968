import { provide } from 'mcbain';
import { toManifest } from 'mcbain/describe';
import { expect, test } from 'vitest';
import { readManifest } from '../../../src/manifest/read-manifest.js';
import { apiOf } from '../../support/apis.js';
import { raw, served } from '../../support/servers.js';

const api = apiOf([
  provide('old')
    .route('POST /old')
    .deprecated('Use t.new.', { since: '2023-07-01', sunset: '2031-01-01' })
    .callback(() => 1),
  provide('undated')
    .deprecated('Use t.new.')
    .callback(() => 1),
]);

test('the dates of a deprecated method are headers at its own addresses, also of an error', async () => {
  const url = await served(api, { cors: ['*'] });
  for (const [path, body] of [
    ['/t/old', ''],
    ['/old', ''],
    ['/old', '{'],
  ])
    expect((await raw(url + path, { body })).headers).toMatchObject({
      deprecation: '@1688169600',
      sunset: 'Wed, 01 Jan 2031 00:00:00 GMT',
      'access-control-expose-headers': expect.stringContaining('deprecation, sunset'),
    });
});

test('there is no header without a date, or at an address that other methods share', async () => {
  const url = await served(api, { jsonRpc: true });
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 't.old' });
  for (const { status, headers } of [
    await raw(`${url}/t/undated`),
    await raw(`${url}/rpc.json`, { body }),
  ])
    expect([status, headers.deprecation, headers.sunset]).toEqual([200, undefined, undefined]);
});

test.each([
  [{ since: '2026-02-30' }, "since in deprecated() must be a day like '2026-11-30'"],
  [{ sunset: new Date() }, 'sunset in deprecated() must be a day'],
  [{ since: '2026-02-02', sunset: '2026-02-01' }, 'must not be before since'],
  [{ sinse: '2026-02-02' }, 'sinse'],
])('%j is refused', (dates, message) => {
  expect(() => provide('m').deprecated('', dates)).toThrow(message);
});

test('a manifest holds the dates, and nothing else in their place', () => {
  const json = JSON.stringify(toManifest(api));
  expect(readManifest(JSON.parse(json), 'a.json').topics[0].methods[0]).toMatchObject({
    deprecatedSince: '2023-07-01',
    sunset: '2031-01-01',
  });
  expect(() => readManifest(JSON.parse(json.replace('2031-01-01', 'soon')), 'a.json')).toThrow(
    'sunset',
  );
});
