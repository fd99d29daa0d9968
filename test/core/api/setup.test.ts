import { setTimeout as sleep } from 'node:timers/promises';
import { provide } from 'mcbain';
import { expect, test, vi } from 'vitest';
import { apiOf, thrownBy } from '../../support/apis.js';

const context = provide('context').callback((_, call) => call.context);

test("open() runs setup, and a caller's own context goes on top", async () => {
  const setup = vi.fn(async ({ env }) => ({ db: env.URL, user: 'nobody' }));
  const api = apiOf(context, { setup });
  expect(setup).not.toHaveBeenCalled();
  const [one, two] = await Promise.all([
    api.open({ env: { URL: 'a' } }),
    api.open({ env: { URL: 'b' } }),
  ]);
  one.call('t.context').leak = true;
  expect(one.call('t.context')).toEqual({ db: 'a', user: 'nobody' });
  expect(two.safeCall('t.context', {}, { context: { user: 'ann' } }).value).toEqual({
    db: 'b',
    user: 'ann',
  });
  await api.open();
  expect(setup.mock.lastCall[0].env).toBe(process.env);
});

test('closing follows the calls in flight, runs once and in reverse, and ends all calls', async () => {
  const seen = [];
  const slow = provide('slow').callback(async () => seen.push(await sleep(20, 'call')));
  const items = provide('items').callback(async function* () {
    yield seen.push(await sleep(30, 'item'));
  });
  const opened = await apiOf([slow, items, context], {
    setup({ onClose }) {
      onClose(() => seen.push('first'));
      onClose(async () => seen.push(await sleep(5, 'second')));
    },
  }).open();
  opened.call('t.slow');
  const reading = (async () => {
    for await (const _ of opened.call('t.items'));
  })();
  await Promise.all([opened.close(), opened.close(), reading]);
  expect(seen).toEqual(['call', 'item', 'second', 'first']);
  expect(thrownBy(() => opened.call('t.context'))).toMatchObject({ status: 503 });
  await expect(opened.call('t.slow')).rejects.toThrow('Test has been closed');
});

test('a stream that its reader has dropped is ended after a few seconds', async () => {
  const seen = [];
  const endless = provide('m').callback(async function* () {
    try {
      for (;;) yield 1;
    } finally {
      seen.push('stream');
    }
  });
  const opened = await apiOf(endless, {
    setup: ({ onClose }) => onClose(() => seen.push('db')),
  }).open();
  const items = opened.call('t.m');
  await items.next();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const closed = opened.close();
  vi.runOnlyPendingTimers();
  vi.useRealTimers();
  await closed;
  expect(seen).toEqual(['stream', 'db']);
  await expect(items.next()).rejects.toMatchObject({ status: 503 });
});

test('a setup that fails halfway closes what it opened, even later', async () => {
  const seen = [];
  const failure = new Error('bad URL');
  const api = apiOf(context, {
    async setup({ onClose }) {
      onClose(() => seen.push('cache'));
      await Promise.all([
        sleep(10).then(() => onClose(() => seen.push('queue'))),
        Promise.reject(failure),
      ]);
    },
  });
  await expect(api.open()).rejects.toBe(failure);
  expect(seen).toEqual(['cache']);
  await vi.waitUntil(() => seen.includes('queue'));
});

test('every closer runs, whichever fail', async () => {
  const last = vi.fn();
  const opened = await apiOf(context, {
    setup({ onClose }) {
      onClose(last);
      for (const name of ['a', 'b']) onClose(() => Promise.reject(new Error(name)));
    },
  }).open();
  await expect(opened.close()).rejects.toThrow('b; a');
  expect(last).toHaveBeenCalledOnce();
});

test.each([
  [() => 5, 'setup must return an object'],
  [({ onClose }) => onClose(Promise.resolve()), 'onClose takes a function'],
])('a mistake in setup is named (%#)', async (setup, message) => {
  await expect(apiOf(context, { setup }).open()).rejects.toThrow(message);
});
