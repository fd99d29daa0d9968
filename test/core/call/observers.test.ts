import { setTimeout as sleep } from 'node:timers/promises';
import { provide } from 'mcbain';
import { expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';

const fault = new Error('down');
const methods = [
  provide('add')
    .param('n', 'integer')
    .callback(({ n }) => n + 1),
  provide('outer').callback((_, { call }) => call('t.add', { n: 1 })),
  provide('fault').callback(() => Promise.reject(fault)),
  provide('items').callback(async function* () {
    yield 1;
    yield await sleep(15);
  }),
];

function observed() {
  const events = [];
  return { events, api: apiOf(methods, { observers: [{ end: (event) => events.push(event) }] }) };
}

test('an observer is told of each call once, and sync stays sync', async () => {
  const { api, events } = observed();
  expect(api.call('t.outer')).toBe(2);
  api.safeCall('t.add');
  api.safeCall('t.nope');
  await api.call('t.fault').catch(() => {});
  expect(() => api.call('t.add', { n: 1 }, { signal: AbortSignal.abort() })).toThrow();
  expect(
    events.map(({ method, transport, status, error }) => [method, transport, status, error?.name]),
  ).toEqual([
    ['t.add', 'sibling', 200, undefined],
    ['t.outer', 'code', 200, undefined],
    ['t.add', 'code', 400, 'BadRequest'],
    ['t.nope', 'code', 404, 'NotFound'],
    ['t.fault', 'code', 500, 'Error'],
    ['t.add', 'code', 499, 'AbortError'],
  ]);
  expect(events[4]).toEqual({
    method: 't.fault',
    transport: 'code',
    ms: expect.any(Number),
    status: 500,
    error: fault,
  });
});

test('a stream is over at its end, or when it is closed', async () => {
  const { api, events } = observed();
  for await (const _ of api.call('t.items')) expect(events).toEqual([]);
  await api.call('t.items').return();
  expect(events.map(({ status }) => status)).toEqual([200, 200]);
  expect(events[0].ms).toBeGreaterThan(10);
});

test('an observer that fails changes nothing, for the call or for the next observer', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const last = vi.fn();
  const throwing = (event) => {
    event.status = 0;
    throw fault;
  };
  const observers = [{ end: throwing }, { end: () => Promise.reject(fault) }, { end: last }];
  expect(apiOf(methods, { observers }).call('t.add', { n: 1 })).toBe(2);
  await sleep(1);
  expect([last.mock.lastCall[0].status, logged.mock.calls.length]).toEqual([200, 2]);
  logged.mockRestore();
});

test('observers are checked when the API is made', () => {
  expect(() => apiOf(methods, { observers: [() => {}] })).toThrow('objects like { end(event) {} }');
});
