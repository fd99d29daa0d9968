import { BadRequest, McBainError, MethodError, NotFound, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { apiOf, echo, thrownBy } from '../../support/apis.js';

const stocked = provide
  .base()
  .throws('OutOfStock', { status: 409, description: 'Too few.', data: 'integer' });
const CAUSE = new Error('row 7 of stock is locked');

const methods = [
  stocked
    .provide('take')
    .param('count', 'integer')
    .callback((_, { fail }) => fail('OutOfStock', 2)),
  stocked.provide('order').callback((_, { call }) => call('t.take', { count: 1 })),
  stocked.provide('misorder').callback((_, { call }) => call('t.take', {})),
  stocked.provide('byHand').callback(() => {
    throw new MethodError('OutOfStock', { status: 409, data: 'none' });
  }),
  stocked
    .provide('explain')
    .callback((_, { fail }) => fail('OutOfStock', 0, { message: 'Sold out.', cause: CAUSE })),
  stocked.provide('watch').callback(async function* (_, { fail }) {
    yield 1;
    fail('OutOfStock', 0);
  }),
  provide('broken')
    .returns('integer')
    .callback(() => 'one'),
];
const api = apiOf(methods);
const handler = createHandler(api, { jsonRpc: true, onError() {} });
const fetch = (url, init) => handler(new Request(url, init));

async function errorFrom(caller, name: string, params?: object) {
  try {
    const result = await caller.call(name, params);
    for await (const _ of result);
  } catch (error) {
    return error;
  }
}

describe.each([
  ['an API', () => api],
  ['an opened API', () => api.open()],
  ['a client', () => createClient('http://localhost', { fetch })],
  ['a batching client', () => createClient('http://localhost', { fetch, batch: true })],
])('isError on %s', (_, start) => {
  test("is true for a method's own errors, by method and by code", async () => {
    const caller = await start();
    const error = await errorFrom(caller, 't.take', { count: 5 });
    expect([error.method, error.data]).toEqual(['t.take', 2]);
    expect(caller.isError(error, 't.take')).toBe(true);
    expect(caller.isError(error, 't.take', 'OutOfStock')).toBe(true);
    expect(caller.isError(error, 't.take', 'BadRequest')).toBe(false);
    expect(caller.isError(error, 't.order', 'OutOfStock')).toBe(false);
    expect(caller.isError(await errorFrom(caller, 't.take'), 't.take', 'BadRequest')).toBe(true);
    expect(caller.isError(await errorFrom(caller, 't.watch'), 't.watch', 'OutOfStock')).toBe(true);
  });

  test.each([
    ['t.order', 'OutOfStock'],
    ['t.misorder', 'BadRequest'],
    ['t.byHand', 'OutOfStock'],
  ])('is false for what %s lets through or makes by hand', async (name, code) => {
    const caller = await start();
    expect(caller.isError(await errorFrom(caller, name), name, code)).toBe(false);
  });

  test("is false for another API's method of the same name, and for any other value", async () => {
    const caller = await start();
    const foreign = await errorFrom(apiOf(methods), 't.take', { count: 1 });
    const lookalike = Object.assign(new BadRequest('No'), { method: 't.take' });
    for (const value of [foreign, lookalike, new NotFound('No'), null, undefined, 't.take'])
      expect(caller.isError(value, 't.take')).toBe(false);
  });

  test('a stack names the method, its first issues and the line that called', async () => {
    const { message, stack } = await errorFrom(await start(), 't.take', { count: 'x' });
    expect(message).toBe('Parameters failed validation');
    expect(stack.split('\n')[0]).toBe(
      'BadRequest: Parameters failed validation (t.take: count must be an integer)',
    );
    expect(stack).toMatch(/at (async )?errorFrom /);
  });

  test('fail gives its message to every caller, and its cause only to one in code', async () => {
    const caller = await start();
    const error = await errorFrom(caller, 't.explain');
    expect([error.message, error.cause]).toEqual([
      'Sold out.',
      'dispatch' in caller ? CAUSE : undefined,
    ]);
  });
});

test('each call of a batch that fails whole has an error of its own', async () => {
  const client = createClient('http://localhost', {
    batch: true,
    fetch: () => Promise.reject(CAUSE),
  });
  const errors = await Promise.all(['t.take', 't.order'].map((name) => errorFrom(client, name)));
  expect(errors.map(({ method, code, cause }) => [method, code, cause])).toEqual([
    ['t.take', 'TransportError', CAUSE],
    ['t.order', 'TransportError', CAUSE],
  ]);
  expect(client.isError(errors[1], 't.order', 'TransportError')).toBe(true);
});

test('a client does not claim the reason of an abort', async () => {
  const client = createClient('http://localhost', { fetch });
  const reason = new McBainError('Enough');
  await expect(client.call('t.take', {}, { signal: AbortSignal.abort(reason) })).rejects.toBe(
    reason,
  );
  expect(reason.method).toBeUndefined();
});

test("a sibling's error names the sibling, and a bad result its method", () => {
  expect(thrownBy(() => api.call('t.misorder')).method).toBe('t.take');
  expect(
    api.isError(
      thrownBy(() => api.call('t.broken')),
      't.broken',
      'BadResult',
    ),
  ).toBe(true);
});

test('the JSON of an error, and a problem for any other caller, are without its method', async () => {
  expect(Object.keys(thrownBy(() => api.call('t.order')).toJSON())).toEqual([
    'name',
    'message',
    'status',
    'code',
    'data',
  ]);
  const problem = await (await fetch('http://localhost/t/order', { method: 'POST' })).json();
  expect(Object.keys(problem)).toEqual([
    'type',
    'title',
    'status',
    'detail',
    'code',
    'name',
    'data',
  ]);
});

test('fail refuses an option that it does not know', () => {
  const slip = stocked
    .provide('m')
    .callback((_, { fail }) => fail('OutOfStock', 0, { mesage: 'x' }));
  expect(() => apiOf(slip).call('t.m')).toThrow(/call.fail in t.m: unknown option mesage/);
});

describe('the stack', () => {
  const pass = (_, next) => next();
  const wait = async (_, next) => {
    await new Promise(setImmediate);
    return await next();
  };
  const behind = (layer) => apiOf(methods, { use: Array.from({ length: 12 }, () => layer) });

  test('starts at the caller, also one that does not await, behind much middleware', async () => {
    const neverAwaits = () =>
      behind(pass)
        .call('t.take', {})
        .catch(({ stack }) => stack);
    expect((await neverAwaits()).split('\n').slice(0, 6).join()).toContain('at neverAwaits');
  });

  test.each([[{}], [{ count: 1 }]])(
    'has the caller behind middleware that waits: %j',
    async (params) => {
      expect((await errorFrom(behind(wait), 't.take', params)).stack).toContain(
        'at async errorFrom',
      );
    },
  );

  test.each(['t.broken', 't.order', 't.misorder'])(
    "has the caller once for a bad result or a sibling's error: %s",
    async (name) => {
      for (const caller of [api, behind(pass), behind(wait)]) {
        const { stack } = await errorFrom(caller, name);
        expect(stack.match(/at (async )?errorFrom /g)).toHaveLength(1);
      }
    },
  );

  test('of a declared error starts where the method failed', () => {
    const [head, first] = thrownBy(() => api.call('t.take', { count: 1 })).stack.split('\n');
    expect([head, first]).toEqual([
      'MethodError: Too few. (t.take: OutOfStock)',
      expect.stringContaining('catching.test'),
    ]);
  });

  test('lists three issues on one line, whatever the keys are', () => {
    const error = thrownBy(() =>
      apiOf(echo({})).call('t.m', { 'a\n\u001b[2J': 1, b: 1, c: 1, d: 1 }),
    );
    expect(error.stack.split('\n')[0]).toMatch(/\(t\.m: a {2}\[2J .*; b .*; c .*; and 1 more\)$/);
  });

  test('leaves out a message that quotes a parameter', () => {
    const quoting = v.pipe(
      v.string(),
      v.minLength(9, ({ input }) => `${input} is short`),
    );
    const plain = v.pipe(v.string(), v.minLength(9, 'is too short'));
    const { stack } = thrownBy(() =>
      apiOf(echo({ key: quoting, note: plain })).call('t.m', { key: 'hunter2', note: 'xyzw' }),
    );
    expect(stack.split('\n')[0]).toContain('(t.m: key fails min_length(9); note is too short)');
  });
});
