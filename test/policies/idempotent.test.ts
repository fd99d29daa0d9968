import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { MethodError, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { toManifest, toOpenAPI } from 'mcbain/describe';
import { createHandler } from 'mcbain/http';
import { idempotent, postgresStore, rateLimit } from 'mcbain/policies';
import * as v from 'valibot';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { memoryStore } from '../../src/policies/idempotency/memory-store.js';
import { apiOf } from '../support/apis.js';

const scope = (call) => call.headers.get('user') ?? 'ada';
const once = (options = {}) => idempotent({ scope, ...options });

/** `send` makes a call with the key `k`, and `work` counts the runs of the method. */
function setUp(callback = () => 'done', { builder = provide('m'), ...options } = {}) {
  const work = vi.fn(callback);
  const api = apiOf(
    builder.param('x', v.optional(v.unknown())).guard(once(options)).callback(work),
  );
  const send = (x?: unknown, headers = {}, more = {}) =>
    api.call('t.m', { x }, { headers: { 'idempotency-key': 'k', ...headers }, ...more });
  return { api, work, send };
}

const codeOf = (promise) =>
  promise.then(
    () => 'ok',
    (error) => error.code ?? error.message,
  );

const onEnd = (hook) => (call, next) => {
  call.onEnd(hook);
  return next();
};

afterEach(() => vi.useRealTimers());

describe('a retry', () => {
  test('gets the status, the headers and the body of the first reply', async () => {
    let requests = 0;
    const builder = provide('m').use((call, next) => {
      call.response.headers.set('x-count', String(++requests));
      return next();
    });
    const { api, work } = setUp(
      (_, { response }) => {
        response.status = 201;
        response.headers.set('location', '/invoices/1');
        for (const cookie of ['a=1', 'b=2']) response.headers.append('set-cookie', cookie);
        return { at: new Date(), random: Math.random() };
      },
      { builder },
    );
    const headers = { 'idempotency-key': 'k', 'content-type': 'application/json' };
    const post = () =>
      createHandler(api)(new Request('http://localhost/t/m', { method: 'POST', headers }));
    const [first, retry] = [await post(), await post()];
    expect([retry.status, await retry.text()]).toEqual([201, await first.text()]);
    expect(retry.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
    expect(Object.fromEntries(retry.headers)).toMatchObject({
      location: '/invoices/1',
      'x-count': '2',
      'idempotent-replayed': 'true',
    });
    expect(first.headers.has('idempotent-replayed')).toBe(false);
    expect(work).toHaveBeenCalledOnce();
  });

  test('gets any data with its types intact', async () => {
    const kinds = { withDate: true, withBigInt: true, withMap: true, withSet: true };
    const values = fc.oneof(fc.anything(kinds), fc.uint8Array(), fc.string({ unit: 'binary' }));
    await fc.assert(
      fc.asyncProperty(values, async (value) => {
        const { send, work } = setUp(() => value);
        await send(value);
        expect(await send(value)).toEqual(value);
        expect(work).toHaveBeenCalledOnce();
      }),
      { seed: 28, numRuns: 150 },
    );
  });

  test('gets a file and a buffer', async () => {
    const file = new File(['%PDF'], 'a.pdf', { type: 'application/pdf' });
    const { send } = setUp(() => [file, Buffer.from('hi')]);
    await send();
    const [again, buffer] = await send();
    expect([again.name, again.type, await again.text()]).toEqual(['a.pdf', file.type, '%PDF']);
    expect(buffer).toStrictEqual(Buffer.from('hi'));
  });

  test('does not get what toJSON hides, nor a later change', async () => {
    const result = { user: { password: 'hunter2', toJSON: () => ({ name: 'ada' }) }, list: [1] };
    const { send } = setUp(() => result);
    (await send()).list.push(2);
    expect(await send()).toEqual({ user: { name: 'ada' }, list: [1] });
  });

  test.each([
    ['dates', { keys: { at: 'date' } }, { at: new Date(5) }, { at: new Date(5) }],
    [
      'a transform',
      v.pipe(
        v.number(),
        v.transform((cents) => cents / 100),
      ),
      500,
      5,
    ],
  ])('gets a declared error whose data has %s', async (_, data, given, expected) => {
    const builder = provide('m').throws('Declined', { status: 402, data });
    const { api, send, work } = setUp(
      (_, call) => call.fail('Declined', given, { message: 'No' }),
      {
        builder,
      },
    );
    await codeOf(send());
    const error = await send().catch((error) => error);
    expect(error).toMatchObject({ status: 402, message: 'No', data: expected });
    expect(api.isError(error, 't.m', 'Declined')).toBe(true);
    expect(work).toHaveBeenCalledOnce();
  });

  test.each([
    ['a large text', () => 'x'.repeat(2 ** 22)],
    ['a large blob', () => new Blob([new Uint8Array(2 ** 22 + 1)])],
    ['an object with hidden state', () => /x/],
  ])('gets 410 after %s, and the method does not run again', async (_, callback) => {
    const { send, work } = setUp(callback);
    expect([await codeOf(send()), await codeOf(send())]).toEqual(['ok', 'IdempotencyResultGone']);
    expect(work).toHaveBeenCalledOnce();
  });

  test('runs again once the outcome has expired', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const { send } = setUp(Math.random, { seconds: 10 });
    const first = await send();
    vi.advanceTimersByTime(9999);
    expect(await send()).toBe(first);
    vi.advanceTimersByTime(1);
    expect(await send('other parameters')).not.toBe(first);
  });
});

describe('parameters', () => {
  const file = (text, name = 'a') => new File([text], name, { lastModified: Math.random() * 1e9 });

  test.each([
    [{ a: 1, b: { c: 2, d: 3 } }, { b: { d: 3, c: 2 }, a: 1, e: undefined }, 'ok'],
    [file('one'), file('one'), 'ok'],
    [file('one'), file('two'), 'IdempotencyKeyReused'],
    [file('one'), file('one', 'b'), 'IdempotencyKeyReused'],
    [Uint8Array.of(1), Uint8Array.of(2), 'IdempotencyKeyReused'],
    [new Set([1]), new Set([2]), 'IdempotencyKeyReused'],
    [new Date(0), new Date(0).toISOString(), 'IdempotencyKeyReused'],
    [1n, ['bigint', '1'], 'IdempotencyKeyReused'],
    [null, undefined, 'IdempotencyKeyReused'],
  ])('are compared by content (%#)', async (first, second, code) => {
    const { send, work } = setUp();
    await send(first);
    expect(await codeOf(send(second))).toBe(code);
    expect(work).toHaveBeenCalledOnce();
  });

  test('that cannot be compared fail the call', async () => {
    await expect(setUp().send(new ReadableStream())).rejects.toThrow(/cannot compare.*a stream/);
  });

  test('never reach the store, and nor do the key and the caller', async () => {
    const store = memoryStore();
    const spies = [vi.spyOn(store, 'claim'), vi.spyOn(store, 'finish')];
    const { send } = setUp(undefined, { store });
    for (const key of ['my-key', 'my-key-2'])
      await send('hunter2', { 'idempotency-key': key, user: 'grace' });
    const [claims, finishes] = spies.map(({ mock }) => mock.calls);
    expect(JSON.stringify([claims, finishes])).not.toMatch(/hunter2|my-key|grace/);
    expect(claims[0][2], 'the fingerprint is salted').not.toBe(claims[1][2]);
  });
});

describe('a key', () => {
  const keyed = (send, key) => codeOf(send(1, { 'idempotency-key': key }));

  test('is the same bare and quoted', async () => {
    const { send, work } = setUp();
    for (const key of ['a\\b', '"a\\\\b"', '"a \\"b"', 'x'.repeat(255)])
      expect(await keyed(send, key)).toBe('ok');
    expect(work).toHaveBeenCalledTimes(3);
  });

  test.each(['', '""', '"open', 'a b', 'é', 'x'.repeat(256), ['a', 'b']])(
    'is refused if malformed (%#)',
    async (key) => {
      expect(await keyed(setUp().send, key)).toBe('BadIdempotencyKey');
    },
  );

  test('may be left out, unless it is required', async () => {
    const { send, work } = setUp();
    for (const _ of [1, 2]) await keyed(send, undefined);
    expect(work).toHaveBeenCalledTimes(2);
    expect(await keyed(setUp(undefined, { required: true }).send)).toBe('BadIdempotencyKey');
  });

  test('belongs to one caller and one method', async () => {
    const base = provide.base().guard(once());
    const api = apiOf(['m', 'n'].map((name) => base.provide(name).callback(Math.random)));
    const send = (name, user) => api.call(name, {}, { headers: { 'idempotency-key': 'k', user } });
    const results = [await send('t.m', 'a'), await send('t.m', 'b'), await send('t.n', 'a')];
    expect(new Set(results).size).toBe(3);
  });

  test('is of no use without a scope', async () => {
    const { send } = setUp(undefined, { scope: () => undefined });
    await expect(send()).rejects.toThrow('the scope of idempotent() must give a string');
  });

  test('is not used by a dry run or a readonly method', async () => {
    const { send, work } = setUp(Math.random, { builder: provide('m').dryRun() });
    await send(1, {}, { dryRun: true });
    const real = await send(1);
    expect(await send(1, {}, { dryRun: true })).not.toBe(real);
    expect(work).toHaveBeenCalledTimes(3);
    const reading = setUp(Math.random, { builder: provide('m').readonly() });
    expect(await reading.send()).not.toBe(await reading.send());
  });

  test('is not needed for completion', async () => {
    const builder = provide('m').param('city', { string: true }, { complete: () => ['Paris'] });
    const response = await createHandler(setUp(undefined, { builder, required: true }).api)(
      new Request('http://localhost/complete.json', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ method: 't.m', keys: ['city'] }),
      }),
    );
    expect(await response.text()).toContain('Paris');
  });

  test('is not used by a sibling, which needs none', async () => {
    let count = 0;
    const create = provide('create').guard(once({ required: true }));
    const api = apiOf([
      create.callback(() => ++count),
      provide('two').callback(async (_, { call }) => [
        await call('t.create'),
        await call('t.create'),
      ]),
    ]);
    const options = { headers: { 'idempotency-key': 'k' } };
    expect(await api.call('t.create', {}, options)).toBe(1);
    expect(await api.call('t.two', {}, options)).toEqual([2, 3]);
    expect(await api.call('t.two')).toEqual([4, 5]);
  });
});

describe('a key is freed', () => {
  test.each([
    new Error('a fault'),
    new MethodError('Down', { status: 503 }),
    new MethodError('Slow', { status: 429 }),
  ])('by %s', async (error) => {
    const { send, work } = setUp();
    work.mockRejectedValueOnce(error);
    await expect(send()).rejects.toBe(error);
    expect(await send('other parameters')).toBe('done');
  });

  test('by outer middleware that fails after the method', async () => {
    const after = vi.fn().mockRejectedValueOnce(new Error('no commit'));
    const builder = provide('m').use((_, next) => next().finally(after));
    const { send, work } = setUp(undefined, { builder });
    expect([await codeOf(send()), await codeOf(send())]).toEqual(['no commit', 'ok']);
    expect(work).toHaveBeenCalledTimes(2);
  });

  test('by an outer hook that fails, and is in use until then', async () => {
    const commit = vi.fn().mockImplementationOnce(async () => {
      throw new Error(await codeOf(send()));
    });
    const { send, work } = setUp(undefined, { builder: provide('m').use(onEnd(commit)) });
    expect([await codeOf(send()), await codeOf(send())]).toEqual(['IdempotencyKeyInUse', 'ok']);
    expect(work).toHaveBeenCalledTimes(2);
  });

  test('by an inner hook that fails', async () => {
    const commit = vi.fn().mockRejectedValueOnce(new Error('no commit'));
    const work = vi.fn();
    const api = apiOf(provide('m').guard(once()).guard(onEnd(commit)).callback(work));
    const send = () => codeOf(api.call('t.m', {}, { headers: { 'idempotency-key': 'k' } }));
    expect([await send(), await send(), await send()]).toEqual(['no commit', 'ok', 'ok']);
    expect(work).toHaveBeenCalledTimes(2);
  });

  test('for outer middleware that tries again', async () => {
    const builder = provide('m').use((_, next) => next().catch(() => next()));
    const { send, work } = setUp(undefined, { builder });
    work.mockRejectedValueOnce(new Error('deadlock'));
    expect([await send(), await send()]).toEqual(['done', 'done']);
    expect(work).toHaveBeenCalledTimes(2);
  });

  test('after a timeout, but only once the method has stopped', async () => {
    const slow = Promise.withResolvers();
    const { send, work } = setUp(undefined, { builder: provide('m').timeout(200) });
    work.mockReturnValueOnce(slow.promise);
    expect([await codeOf(send()), await codeOf(send())]).toEqual([
      'Timeout',
      'IdempotencyKeyInUse',
    ]);
    slow.resolve('late');
    await nextTurn();
    expect(await send()).toBe('done');
  });

  test('by a stream that fails, and not by one that has been read to its end', async () => {
    const step = vi.fn().mockRejectedValueOnce(new Error('broken'));
    const { send } = setUp(() =>
      ReadableStream.from([1]).pipeThrough(new TransformStream({ flush: step })),
    );
    const first = await send();
    expect(await codeOf(send())).toBe('IdempotencyKeyInUse');
    expect(await codeOf(Array.fromAsync(first))).toBe('broken');
    expect(await codeOf(Array.fromAsync(await send()))).toBe('ok');
    expect(await codeOf(send())).toBe('IdempotencyResultGone');
  });
});

test('a retry does not get the stale headers of an inner rate limit', async () => {
  const limit = rateLimit({ limit: 5, seconds: 60, key: scope });
  const api = apiOf(provide('m').guard(once()).guard(limit).callback(Date.now));
  const [headers, response] = [{ 'idempotency-key': 'k' }, { headers: new Headers() }];
  await api.call('t.m', {}, { headers });
  await api.call('t.m', {}, { headers, response });
  expect([...response.headers.keys()]).toEqual(['idempotent-replayed']);
});

test('a client whose first reply is lost waits out the 409, and gets the result', async () => {
  const [started, slow] = [Promise.withResolvers(), Promise.withResolvers()];
  const { api, work } = setUp(() => {
    started.resolve();
    return slow.promise;
  });
  const handler = createHandler(api);
  const statuses = [];
  async function fetch(url, init) {
    const reply = handler(new Request(url, init));
    if (work.mock.calls.length === 0) {
      await started.promise;
      return new Response('', { status: 502 });
    }
    statuses.push((await reply).status);
    slow.resolve('done');
    return reply;
  }
  const client = createClient('http://localhost', { fetch, retry: 3 });
  const result = await client.call('t.m', {}, { headers: { 'Idempotency-Key': 'k' } });
  expect([result, statuses]).toEqual(['done', [409, 200]]);
  expect(work).toHaveBeenCalledOnce();
});

test('OpenAPI has the header and the errors', () => {
  const { paths } = toOpenAPI(toManifest(setUp(undefined, { required: true }).api));
  const { parameters, responses } = paths['/t/m'].post;
  expect(parameters).toContainEqual(
    expect.objectContaining({ in: 'header', name: 'Idempotency-Key', required: true }),
  );
  expect(Object.keys(responses)).toEqual(expect.arrayContaining(['409', '410', '422']));
});

test.each([
  ['outcomes', 50_001, ''],
  ['characters', 9, 'x'.repeat(2 ** 22)],
])('the memory store is bounded in %s, and keeps a running call', async (_, count, outcome) => {
  const store = memoryStore();
  await store.claim('running', '', '');
  for (let id = 0; id < count; id++) {
    await store.claim(`${id}`, '', '');
    await store.finish(`${id}`, '', outcome, 60);
  }
  const isKept = async (id) => (await store.claim(id, '', '')) !== undefined;
  expect(await Promise.all(['0', '1', 'running'].map(isKept))).toEqual([false, true, true]);
});

test.each([
  [() => idempotent({}), 'scope must be a function of the call'],
  [() => once({ ttl: 1 }), 'ttl is not an option'],
  [() => once({ seconds: 0.5 }), 'seconds must be a whole number'],
  [() => once({ store: { query() {} } }), 'store must be a store, such as postgresStore(pool)'],
  [() => postgresStore('postgres://'), 'must be a Pool of pg'],
  [() => postgresStore({ query() {} }, { table: 'a"; --' }), 'table must be a name'],
])('bad options are refused at once (%#)', (declare, message) => {
  expect(declare).toThrow(message);
});

test("a retry's error hides the secrets that only the first call's sibling was given", async () => {
  const charge = provide('charge')
    .param('token', 'string', { secret: true })
    .callback(({ token }) => {
      throw new MethodError(`No card ${token}`, { status: 402, data: { token } });
    });
  const pay = provide('pay')
    .guard(once())
    .callback((_, { call }) => call(charge, { token: 'hunter2' }));
  const handler = createHandler(apiOf([charge, pay]));
  const send = () =>
    handler(
      new Request('http://localhost/t/pay', {
        method: 'POST',
        headers: { 'idempotency-key': 'k' },
      }),
    );
  const first = await (await send()).json();
  const retry = await send();
  expect(retry.headers.get('idempotent-replayed')).toBe('true');
  expect(first).toMatchObject({ status: 402, detail: 'No card ***', data: { token: '***' } });
  expect(await retry.json()).toEqual(first);
});

test('a client that makes a key for each request batches no calls under one key', async () => {
  const { api, work } = setUp();
  const handler = createHandler(api, { jsonRpc: true });
  const client = createClient('http://localhost', {
    batch: true,
    headers: () => ({ 'Idempotency-Key': crypto.randomUUID() }),
    fetch: (url, init) => handler(new Request(url, init)),
  });
  await Promise.all([1, 1, 2].map((x) => client.call('t.m', { x })));
  expect(work).toHaveBeenCalledTimes(3);
});
