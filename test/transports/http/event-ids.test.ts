import { setImmediate as nextTurn } from 'node:timers/promises';
import { provide, withId } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { createFeed } from '../../support/feed.js';
import { ADAPTERS } from '../../support/servers.js';

const EVENTS = { accept: 'text/event-stream' };
const IDS = { 'mcbain-ids': 'true' };

const get = (handler, headers, path = '/t/m') =>
  handler(new Request(`http://localhost${path}`, { headers }));

const streaming = (items, builder = provide('m')) =>
  builder.readonly().callback(async function* () {
    yield* items;
  });

async function linesOf(methods) {
  const text = await (await get(createHandler(apiOf(methods)), IDS)).text();
  return text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  const api = apiOf(streaming([withId('0'), withId('"\r\n\0data: é%', 1), 2, withId('3')]));
  const ID = '"%0D%0A%00data:%20%C3%A9%25';

  test.each([
    [EVENTS, `id: 0\n\nid: ${ID}\ndata: 1\n\ndata: 2\n\nid: 3\n\nevent: end\ndata: {}\n\n`],
    [IDS, `{"$id":"0"}\n{"$id":${JSON.stringify(ID)},"$item":1}\n2\n{"$id":"3"}\n`],
    [{}, '1\n2\n'],
  ])('a request with %o gets its form, and an id adds no line', async (headers, text) => {
    expect(await (await fetch(`${await start(api, {})}/t/m`, { headers })).text()).toBe(text);
  });
});

test('of positions that come at once, the last is kept, also before a failure', async () => {
  const method = provide('m')
    .readonly()
    .throws('Lost', { status: 410 })
    .callback(async function* (_, { fail }) {
      for (let n = 1; n <= 1000; n++) yield withId(String(n));
      fail('Lost');
    });
  const answer = await get(createHandler(apiOf(method)), IDS);
  await nextTurn();
  const lines = (await answer.text()).trimEnd().split('\n');
  expect(lines.length).toBeLessThan(10);
  expect(lines.slice(-2)).toEqual(['{"$id":"1000"}', expect.stringContaining('"code":"Lost"')]);
});

test('ids pass through middleware that maps and filters', async () => {
  const evens = provide('m').use(async (_, next) => {
    const items = await next();
    return (async function* () {
      for await (const n of items) if (n % 2 === 0) yield n * 10;
    })();
  });
  const items = [withId('start'), ...[1, 2, 3, 4].map((n) => withId(`#${n}`, n))];
  expect(await linesOf(streaming(items, evens))).toEqual([
    { $id: 'start' },
    { $id: '#2', $item: 20 },
    { $id: '#4', $item: 40 },
  ]);
});

test('a sibling passes no id on', async () => {
  const inner = streaming([withId('start'), withId('1', 1)], provide('inner'));
  const outer = provide('m')
    .readonly()
    .callback((_, { call }) => call(inner));
  expect(await linesOf([inner, outer])).toEqual([1]);
});

describe('at a shutdown, a stream of events', () => {
  async function interrupted(...items) {
    const feed = createFeed();
    const handler = createHandler(feed.api, { closeTimeout: 0 });
    const text = (await get(handler, EVENTS, '/t/watch')).text();
    feed.push(...items);
    await nextTurn();
    await handler.close();
    return { handler, text: await text };
  }

  test('that can resume ends without an error, as does its next request', async () => {
    const { handler, text } = await interrupted(1);
    expect(text).toMatch(/data: 1\n\nretry: 1000\n\n$/);
    const again = await get(handler, { ...EVENTS, 'last-event-id': '1' }, '/t/watch');
    expect([again.status, await again.text()]).toEqual([200, 'retry: 1000\n\n']);
    expect((await get(handler, EVENTS, '/t/watch')).status).toBe(503);
  });

  test('that cannot resume ends with the error', async () => {
    expect((await interrupted(1, 'no id')).text).toMatch(/event: error\n.*ServiceUnavailable/);
  });
});

test('a page on another origin may send the last id, and read that ids come', async () => {
  const origin = 'https://app.example.com';
  const handler = createHandler(apiOf(streaming([1])), { cors: [origin] });
  const headers = {
    origin,
    'access-control-request-method': 'GET',
    'access-control-request-headers': 'last-event-id,mcbain-ids',
  };
  const asked = await handler(new Request('http://localhost/t/m', { method: 'OPTIONS', headers }));
  expect(asked.headers.get('access-control-allow-headers')).toBe('last-event-id,mcbain-ids');
  const answer = await get(handler, { origin, ...IDS });
  expect(answer.headers.get('access-control-expose-headers')).toContain('mcbain-ids');
  await answer.text();
});
