import { BadRequest, BadResult, createApi, NotFound, provide, topic } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import myApi from '../../../examples/my-api/index.js';
import { apiOf, thrownBy } from '../../support/apis.js';

test('the example adds, and places an order through a sibling', async () => {
  expect(myApi.call('math.add', { one: 1, two: 4 })).toBe(5);
  const customer = { name: 'A', email: 'a@example.com' };
  const receipt = await myApi.call('orders.place', {
    customer,
    lines: [{ sku: 'TEA-001', quantity: 2 }],
  });
  expect(receipt).toEqual({ id: 1, total: 1200, placed: expect.any(Date) });
});

test.each([
  ['nath.add', NotFound, 'Topic nath does not exist', 'math'],
  ['math.sub', NotFound, 'Topic math does not provide a method named sub', undefined],
  ['math.ad', NotFound, 'Topic math does not provide a method named ad', 'add'],
  ['math.x.add', NotFound, 'Topic math.x does not exist', undefined],
  ['add', BadRequest, 'Illegal namespace add', undefined],
  ['math..add', BadRequest, 'Illegal namespace math..add', undefined],
  ['math.', BadRequest, 'Illegal namespace math.', undefined],
  [Symbol(), BadRequest, 'Illegal namespace: the name must be a string, not symbol', undefined],
  ['math.add', BadRequest, 'Parameters failed validation', undefined],
])('calling %s fails', (name, errorClass, message, suggestion) => {
  const error = thrownBy(() => myApi.dispatch(name));
  expect(error).toBeInstanceOf(errorClass);
  expect([error.message, error.suggestion]).toEqual([message, suggestion]);
});

test.each(['.', '/', '::', ' '])('topics nest under the separator %j', (separator) => {
  const Constants = topic({ methods: [provide('pi').callback((_, call) => call.method)] });
  const topics = { Math: topic({ name: 'maths', methods: [], topics: { Constants } }) };
  const name = ['maths', 'constants', 'pi'].join(separator);
  expect(createApi({ name: 'A', separator, topics }).call(name)).toBe(name);
});

describe('an asynchronous method always returns a promise', () => {
  const slow = v.pipeAsync(
    v.number(),
    v.checkAsync(async (x) => x > 0),
  );
  test.each([
    [
      'callback',
      provide('m')
        .param('x', 'number')
        .callback(async ({ x }) => x),
    ],
    [
      'parameter',
      provide('m')
        .param('x', slow)
        .callback(({ x }) => x),
    ],
    [
      'result',
      provide('m')
        .param('x', 'number')
        .returns(slow)
        .callback(({ x }) => x),
    ],
  ])('by its %s', async (_, method) => {
    const api = apiOf(method);
    await expect(api.call('t.m', { x: 1 })).resolves.toBe(1);
    await expect(api.call('t.m', {})).rejects.toThrow(BadRequest);
    await expect(api.safeCall('t.m', {})).resolves.toMatchObject({ ok: false });
    await expect(api.call('t.m', { x: 1 }, { signal: AbortSignal.abort('gone') })).rejects.toBe(
      'gone',
    );
  });
});

test('a result is checked, also one that a plain callback promises', async () => {
  const api = apiOf(
    provide('m')
      .param('x', 'any')
      .returns('integer')
      .callback(({ x }) => x),
  );
  const error = thrownBy(() => api.call('t.m', { x: 'a' }));
  expect(error).toBeInstanceOf(BadResult);
  expect(error.message).toBe('The result of t.m failed validation: it must be an integer');
  await expect(api.call('t.m', { x: Promise.resolve('a') })).rejects.toThrow(BadResult);
  await expect(api.call('t.m', { x: Promise.resolve(1) })).resolves.toBe(1);
});

test('keys that a result does not declare are left out', () => {
  const method = provide('m')
    .returns({ keys: { id: 'integer' } })
    .callback(() => ({ id: 1, hash: 'x' }));
  expect(apiOf(method).call('t.m')).toEqual({ id: 1 });
});

test('any other exception reaches the caller unchanged, from safeCall too', () => {
  const boom = new TypeError('boom');
  const api = apiOf(
    provide('m').callback(() => {
      throw boom;
    }),
  );
  expect(thrownBy(() => api.call('t.m'))).toBe(boom);
  expect(thrownBy(() => api.safeCall('t.m'))).toBe(boom);
});

test('a sibling gets the same context and signal, by name or by value', () => {
  const inner = provide('inner').callback((_, { context, signal }) => [context, signal]);
  const outer = provide('outer').callback((_, { call }) => [...call(inner), ...call('t.inner')]);
  const [context, { signal }] = [{ user: 'a' }, new AbortController()];
  const seen = apiOf([inner, outer]).call('t.outer', {}, { context, signal });
  expect(seen.map((item) => [context, signal].indexOf(item))).toEqual([0, 1, 0, 1]);
  expect(() => apiOf([outer]).call('t.outer')).toThrow(
    'No topic of Test lists this method named inner',
  );
});

test('without options, there is an empty context and a quiet signal', () => {
  const api = apiOf(provide('m').callback((_, call) => [call.context, call.signal.aborted]));
  expect(api.call('t.m')).toEqual([{}, false]);
});

test('an aborted call does not start', () => {
  const callback = vi.fn();
  const api = apiOf(provide('m').callback(callback));
  expect(thrownBy(() => api.call('t.m', {}, { signal: AbortSignal.abort('gone') }))).toBe('gone');
  expect(callback).not.toHaveBeenCalled();
});
