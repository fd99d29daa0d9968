import { createApi, provide, topic } from 'mcbain';
import { createClient } from 'mcbain/client';
import { serve } from 'mcbain/http';
import { afterEach, describe, expect, test, vi } from 'vitest';

const KEYED = { headers: { 'Idempotency-Key': 'k' } };

const problem = (status, fields, headers) => () =>
  Response.json(
    { name: 'McBainError', code: 'Refused', detail: 'No', status, ...fields },
    { status, headers: { 'content-type': 'application/problem+json', ...headers } },
  );
const proxy = (status) => () => new Response('<h1>Sorry</h1>', { status });
const network = (code) => () => Promise.reject(new TypeError('fetch failed', { cause: { code } }));
const limited = (after) => problem(429, { notRun: true }, after && { 'retry-after': after });

/** Calls on a fake clock. The answers come in turn, and the last is given from then on. */
async function play(answers, call, options) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'Date'], now: 0 });
  const sent = [];
  function fetch(_, init) {
    sent.push({ at: Date.now(), headers: init.headers });
    return (answers[sent.length - 1] ?? answers.at(-1))(init);
  }
  let outcome: object | undefined;
  void createClient('/api', { retry: 2, fetch, ...options })
    .call('t.m', {}, call)
    .then(
      (value) => ({ value }),
      (error) => ({ error }),
    )
    .then((result) => {
      outcome = { ...result, endedAt: Date.now() };
    });
  while (!outcome) await vi.advanceTimersByTimeAsync(10);
  return { ...outcome, sent, times: sent.map(({ at }) => at) };
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test.each([
  ['a refused connection', network('ECONNREFUSED'), 3, 3, 3],
  ['an unknown host', network('ENOTFOUND'), 3, 3, 3],
  ['a refusal before the method ran', limited(), 3, 3, 3],
  ['a reset connection', network('ECONNRESET'), 1, 3, 3],
  ["a browser's failure", network(), 1, 3, 3],
  ["a shutdown's 503", problem(503, { code: 'ServiceUnavailable' }), 1, 3, 3],
  ["a method's own 429", problem(429, {}, { 'retry-after': '1' }), 1, 3, 3],
  ["a proxy's 502", proxy(502), 1, 3, 3],
  ["a proxy's 504", proxy(504), 1, 3, 3],
  ['a key that is in use', problem(409, { code: 'IdempotencyKeyInUse' }), 1, 1, 3],
  ["a method's own 409", problem(409), 1, 1, 1],
  ["a proxy's 401", proxy(401), 1, 1, 1],
  ['a 422', problem(422), 1, 1, 1],
  ['a fault', problem(500), 1, 1, 1],
])('after %s: attempts of a POST, a GET and a call with a key', async (_, answer, ...counts) => {
  const made = [];
  for (const call of [{}, { get: true }, KEYED])
    made.push((await play([answer], call)).sent.length);
  expect(made).toEqual(counts);
});

test.each([
  [0, [100, 200, 400, 800, 1600, 3200, 5000, 5000]],
  [1, [200, 400, 800, 1600, 3200, 6400, 10_000, 10_000]],
])('the waits double up to a limit, with a jitter of %d', async (random, waits) => {
  vi.spyOn(Math, 'random').mockReturnValue(random);
  const { times } = await play([network('ECONNREFUSED')], { retry: 8 });
  expect(times.slice(1).map((at, index) => at - times[index])).toEqual(waits);
});

describe('Retry-After', () => {
  test.each([
    ['3', 3000],
    [new Date(5000).toUTCString(), 5000],
    ['soon', 0],
  ])('%s is waited for', async (after, ms) => {
    const { value, times } = await play([limited(after), () => Response.json(5)]);
    expect(value).toBe(5);
    expect(times[1]).toBeGreaterThanOrEqual(ms + 100);
    expect(times[1]).toBeLessThanOrEqual(ms + 220);
  });

  test.each([
    ['61', {}],
    ['3', { timeout: 2000 }],
  ])('%s with %o gives the error at once', async (after, options) => {
    const { error, sent, endedAt } = await play([limited(after)], {}, options);
    expect([error.status, sent.length, endedAt < 100]).toEqual([429, 1, true]);
  });

  test("is also read from an error's data", async () => {
    const refusal = problem(429, { name: 'MethodError', notRun: true, data: { retryAfter: 3 } });
    expect((await play([refusal])).times[1]).toBeGreaterThan(3000);
  });

  test('holds for a call in a batch', async () => {
    const headers = { 'content-type': 'application/jsonl', 'retry-after': '3' };
    const lines = (line) => () =>
      new Response(`${JSON.stringify({ id: 0, ...line })}\n{"$end":true}\n`, { headers });
    const refusal = lines({ error: { data: await limited()().json() } });
    const { value, times } = await play([refusal, lines({ result: 5 })], {}, { batch: true });
    expect([value, times[1] > 3000]).toEqual([5, true]);
  });
});

test('all attempts share the timeout', async () => {
  const silence = ({ signal }) =>
    new Promise((_, reject) => signal.addEventListener('abort', reject));
  const { error, endedAt, sent } = await play([limited('1'), silence], KEYED, { timeout: 2000 });
  expect([error.status, Math.round(endedAt / 100), sent.length]).toEqual([504, 20, 2]);
});

test('an abort ends a wait', async () => {
  const controller = new AbortController();
  const onResponse = () => void setTimeout(() => controller.abort('Enough'), 500);
  const outcome = await play([limited('30')], { signal: controller.signal, onResponse });
  expect([outcome.error, outcome.sent.length, outcome.endedAt < 600]).toEqual(['Enough', 1, true]);
});

test('headers are asked for anew, and the first key is kept', async () => {
  let count = 0;
  const headers = () => ({ authorization: `t${++count}`, 'idempotency-key': `k${count}` });
  const { sent } = await play([proxy(502)], {}, { headers });
  expect(sent.map(({ headers: one }) => `${one.authorization} ${one['idempotency-key']}`)).toEqual([
    't1 k1',
    't2 k1',
    't3 k1',
  ]);
});

test("a client's key takes a call out of its batch, so that it is retried", async () => {
  expect((await play([proxy(502)], {}, { batch: true, ...KEYED })).sent).toHaveLength(3);
});

test("a call's retry replaces the client's", async () => {
  expect((await play([limited()], { retry: 0 })).sent).toHaveLength(1);
});

test.each([true, -1, 1.5, '3'])('retry: %o is refused', async (retry) => {
  const { error, sent } = await play([limited()], { retry });
  expect([error.message, sent]).toEqual(['retry must be a count, such as 3', []]);
});

test.each([false, true])('a call outlasts a restart, with batch: %s', async (batch) => {
  const methods = [provide('m').callback(() => 5)];
  const api = createApi({ name: 'A', topics: { T: topic({ methods }) } });
  let server = await serve(api, { port: 0, signals: [] });
  const port = Number(new URL(server.url).port);
  await server.close();
  const restart = async (error) => {
    server = await serve(api, { port, signals: [], jsonRpc: true });
    throw error;
  };
  const client = createClient(server.url, {
    batch,
    retry: 1,
    fetch: (url, init) => fetch(url, init).catch(restart),
  });
  expect(await client.call('t.m').finally(() => server.close())).toBe(5);
});
