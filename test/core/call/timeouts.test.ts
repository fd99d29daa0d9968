import { Readable } from 'node:stream';
import { callMethod, provide, withId } from 'mcbain';
import * as v from 'valibot';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => vi.useRealTimers());

const never = () => new Promise(() => {});
const base = provide.base().timeout(100);

async function errorAfter(ms, call) {
  const caught = call.catch((error) => error);
  await vi.advanceTimersByTimeAsync(ms);
  return caught;
}

test('the error is a declared one of its method, and the last timeout counts', async () => {
  const api = apiOf(base.provide('m').timeout(200).callback(never));
  const error = await errorAfter(200, api.call('t.m'));
  expect(api.isError(error, 't.m', 'Timeout')).toBe(true);
  expect(error).toMatchObject({ status: 504, message: 't.m took longer than 200 ms' });
});

test('a call that ends in time leaves no timer, and a synchronous one stays so', async () => {
  const call = (callback) => callMethod(base.provide('m').callback(callback));
  const stream = Readable.from([]);
  expect(call(() => 1)).toBe(1);
  expect(call(() => stream)).toBe(stream);
  expect(() => call(() => JSON.parse(''))).toThrow(SyntaxError);
  expect(await call(async () => 2)).toBe(2);
  await expect(call(async () => JSON.parse(''))).rejects.toThrow(SyntaxError);
  await call(async function* () {}).return();
  expect(vi.getTimerCount()).toBe(0);
});

test("it covers middleware, and aborts the method's signal but not the caller's", async () => {
  const caller = new AbortController();
  const callback = vi.fn(never);
  const waiting = base.provide('m').use(never).callback(callback);
  expect(await errorAfter(100, callMethod(waiting))).toMatchObject({ code: 'Timeout' });

  const slow = base.provide('m').callback((_, { signal }) => callback(signal));
  await errorAfter(100, callMethod(slow, {}, { signal: caller.signal }));
  expect(callback.mock.calls.map(([signal]) => signal.aborted)).toEqual([true]);
  expect(caller.signal.aborted).toBe(false);
});

test("a sibling's timeout leaves its caller running", async () => {
  const slow = base.provide('slow').callback(never);
  const outer = provide('m').callback((_, { call, signal }) =>
    call(slow).catch(({ code }) => [code, signal.aborted]),
  );
  expect(await errorAfter(100, callMethod(outer))).toEqual(['Timeout', false]);
});

test('a method that never ends is rolled back once, a second later', async () => {
  const revert = vi.fn();
  const { promise, resolve } = Promise.withResolvers();
  const method = base
    .provide('m')
    .undoable()
    .use((_, next) => next())
    .callback(async (_, { onUndo }) => {
      await onUndo(provide('revert').callback(revert));
      await promise;
    });
  const call = callMethod(method).catch((error) => error);
  await vi.advanceTimersByTimeAsync(1000);
  expect(revert).not.toHaveBeenCalled();
  expect(await errorAfter(100, call)).toMatchObject({ code: 'Timeout' });
  resolve();
  await vi.advanceTimersByTimeAsync(1);
  expect(revert).toHaveBeenCalledOnce();
});

test('a fault after the timeout is reported', async () => {
  const { promise, reject } = Promise.withResolvers();
  const log = { error: vi.fn() };
  await errorAfter(
    100,
    callMethod(
      base.provide('m').callback(() => promise),
      {},
      { log },
    ),
  );
  reject(new Error('the disk is full'));
  await vi.advanceTimersByTimeAsync(1);
  expect(log.error).toHaveBeenCalledWith(expect.stringContaining('the disk is full'));
});

test('a method does not start after a timeout that came during validation', async () => {
  const check = Promise.withResolvers<boolean>();
  const callback = vi.fn();
  const slow = v.pipeAsync(
    v.string(),
    v.checkAsync(() => check.promise),
  );
  const method = base.provide('m').param('x', slow).callback(callback);
  expect(await errorAfter(100, callMethod(method, { x: '' }))).toMatchObject({ code: 'Timeout' });
  check.resolve(true);
  await vi.advanceTimersByTimeAsync(0);
  expect(callback).not.toHaveBeenCalled();
});

test('a position ends the timeout, also behind middleware that passes the items on', async () => {
  const event = Promise.withResolvers();
  const method = base
    .provide('m')
    .use(async function* (_, next) {
      yield* await next();
    })
    .callback(async function* () {
      yield withId('0');
      yield withId('1', await event.promise);
    });
  const items = Array.fromAsync(await callMethod(method));
  await vi.advanceTimersByTimeAsync(200);
  event.resolve('late');
  expect(await items).toEqual(['late']);
});
