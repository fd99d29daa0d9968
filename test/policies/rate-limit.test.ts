import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import { rateLimit } from 'mcbain/policies';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { apiOf } from '../support/apis.js';

const key = (call) => call.headers.get('user');
const limited = (options) => rateLimit({ limit: 2, seconds: 60, key, ...options });
const one = (name = 'm') => provide(name).callback(() => 1);

async function send(api, { user = 'ada', method = 't.m', ...options } = {}) {
  const response = { headers: new Headers() };
  const { error } = await api.safeCall(method, {}, { headers: { user }, response, ...options });
  return { status: error?.status ?? 200, error, headers: Object.fromEntries(response.headers) };
}

async function statuses(api, ...calls) {
  const all = [];
  for (const options of calls) all.push((await send(api, options)).status);
  return all;
}

afterEach(() => vi.useRealTimers());

test('a caller beyond the limit gets 429 and the headers, until the window ends', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const handler = createHandler(apiOf(one(), { use: [limited()] }));
  const headers = { user: 'ada', 'content-type': 'application/json' };
  const post = () => handler(new Request('http://localhost/t/m', { method: 'POST', headers }));
  expect(Object.fromEntries((await post()).headers)).toMatchObject({
    ratelimit: '"2-in-60s";r=1;t=60',
    'ratelimit-policy': '"2-in-60s";q=2;w=60',
  });
  expect((await post()).headers.has('retry-after')).toBe(false);
  vi.advanceTimersByTime(20_500);
  const refused = await post();
  expect(refused.status).toBe(429);
  expect(await refused.json()).toMatchObject({ code: 'TooManyRequests', data: { retryAfter: 40 } });
  expect(Object.fromEntries(refused.headers)).toMatchObject({
    'retry-after': '40',
    ratelimit: '"2-in-60s";r=0;t=40',
  });
  vi.advanceTimersByTime(40_000);
  expect((await post()).status).toBe(200);
});

test('callers count apart, and the methods behind one limit count together', async () => {
  const api = apiOf([one(), one('n')], { use: [limited()] });
  expect(await statuses(api, {}, { method: 't.n' }, {}, { user: 'bo' })).toEqual([
    200, 200, 429, 200,
  ]);
});

test('a window that is longer than a timer can be still limits', async () => {
  const api = apiOf(one(), { use: [limited({ limit: 1, seconds: 30 * 86_400 })] });
  await send(api);
  await new Promise((resolve) => setTimeout(resolve, 10));
  expect(await statuses(api, {})).toEqual([429]);
});

test('a dry run counts', async () => {
  const api = apiOf(provide('m').dryRun().use(limited()).callback(Date.now));
  expect(await statuses(api, { dryRun: true }, { dryRun: true }, {})).toEqual([200, 200, 429]);
});

describe('a sibling call', () => {
  const twice = async (_, { call }) => [await call('t.n'), await call('t.n')];

  test('is not counted again by a limit that its caller has passed', async () => {
    const base = provide.base().use(limited());
    const api = apiOf([base.provide('m').callback(twice), base.provide('n').callback(() => 1)]);
    expect(await statuses(api, {}, {}, {})).toEqual([200, 200, 429]);
  });

  test('is no way around the limit of its own method, which is listed once', async () => {
    const inner = provide('n').use(limited({ limit: 3 }));
    const api = apiOf([provide('m').callback(twice), inner.callback(() => 1)]);
    expect((await send(api)).headers).toEqual({
      ratelimit: expect.stringMatching(/^"3-in-60s";r=1;t=\d+$/),
      'ratelimit-policy': '"3-in-60s";q=3;w=60',
    });
    expect(await statuses(api, {})).toEqual([429]);
  });
});

test('each limit is listed, and of two alike the one with fewer calls left', async () => {
  const use = [limited({ key: () => 'all' }), limited(), limited({ limit: 9, seconds: 3600 })];
  const api = apiOf(one(), { use });
  await send(api, { user: 'bo' });
  expect((await send(api)).headers).toEqual({
    ratelimit: expect.stringMatching(/^"2-in-60s";r=0;t=\d+, "9-in-3600s";r=8;t=3600$/),
    'ratelimit-policy': '"2-in-60s";q=2;w=60, "9-in-3600s";q=9;w=3600',
  });
});

test("a limiter's own methods take the same key, and a block without an end has no time", async () => {
  const limiter = new RateLimiterMemory({ points: 5, duration: 60 });
  const api = apiOf(one(), { use: [rateLimit({ limiter, key })] });
  await limiter.block('ada', 0);
  const { status, headers } = await send(api);
  expect([status, headers.ratelimit, headers['retry-after']]).toEqual([
    429,
    '"5-in-60s";r=0',
    undefined,
  ]);
  await limiter.delete('ada');
  expect(await statuses(api, {})).toEqual([200]);
});

test.each([undefined, null, {}, Number.NaN])('a key of %o fails the call', async (given) => {
  const api = apiOf(one(), { use: [limited({ key: async () => given, failOpen: true })] });
  await expect(send(api)).rejects.toThrow(
    'Method t.m: the key of rateLimit() must give a string or a number, not',
  );
});

test.each([
  [undefined, 'give it an object of options'],
  [{ limit: 1, seconds: 1 }, 'key must be a function of the call'],
  [{ key, limit: 1 }, 'seconds must be a whole number'],
  [{ key, limit: 0, seconds: 1 }, 'limit must be a whole number'],
  [{ key, limit: 1, second: 1 }, 'second is not an option'],
  [{ key, limit: 1, seconds: 1, failOpen: 'no' }, 'failOpen must be true or false'],
  [{ key, limiter: {} }, 'limiter must be a limiter of rate-limiter-flexible'],
  [{ key, limit: 1, limiter: new RateLimiterMemory({ points: 1, duration: 1 }) }, 'omit them'],
])('bad options are refused at once (%#)', (options, message) => {
  expect(() => rateLimit(options)).toThrow(message);
});
