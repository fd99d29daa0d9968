import { setTimeout as sleep } from 'node:timers/promises';
import { provide, RollbackError } from 'mcbain';
import { createClient } from 'mcbain/client';
import { expect, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { served } from '../../support/servers.js';

/** An API whose `t.m` has this callback. `t.set` changes `state.value`, and fails for a value in `state.refused`. */
function counter(callback, step = (builder) => builder) {
  const state = { value: 0, seen: [], refused: [] };
  const set = provide('set')
    .param('value', 'integer')
    .param('wait', { integer: true, default: 0 })
    .dryRun()
    .undoable()
    .callback(async ({ value, wait }, call) => {
      await call.onUndo('t.set', { value: state.value });
      await sleep(wait);
      if (state.refused.includes(value)) throw new Error(`refused ${value}`);
      if (!call.dryRun) state.seen.push(Object.assign(state, { value }).value);
    });
  const api = apiOf([set, step(provide('m').dryRun()).callback(callback)]);
  return { state, api, run: (options) => api.call('t.m', {}, options) };
}

const to = (call, value, wait) => call.call('t.set', { value, wait });
async function twoThenFail(_, call) {
  await to(call, 1);
  await to(call, 2);
  throw new Error('midway');
}

test('a failure runs the steps in reverse, and keeps its error', async () => {
  const { state, run } = counter(twoThenFail);
  await expect(run()).rejects.toThrow(/^midway$/);
  expect(state.seen).toEqual([1, 2, 1, 0]);
  await expect(run({ dryRun: true })).rejects.toThrow('midway');
  expect(state.seen).toHaveLength(4);
});

test('a caught failure of a sibling takes back only its own steps', async () => {
  const { state, run } = counter(async (_, call) => {
    await to(call, 1);
    await to(call, 9).catch(() => {});
  });
  state.refused = [9];
  await run();
  expect(state.value).toBe(1);
});

test.each([
  ['a bad result', (builder) => builder.returns('string')],
  [
    'middleware that fails afterwards',
    (builder) => builder.use((_, next) => next().then(() => Promise.reject(new Error('late')))),
  ],
])('%s rolls back', async (_, step) => {
  const { state, run } = counter((_, call) => to(call, 1), step);
  await expect(run()).rejects.toThrow();
  expect(state.seen).toEqual([1, 0]);
});

test('a rollback waits for a sibling in the middle of its change', async () => {
  const { state, run } = counter((_, call) =>
    Promise.all([to(call, 1, 50), sleep(10).then(() => Promise.reject(new Error('other')))]),
  );
  await expect(run()).rejects.toThrow('other');
  expect(state.seen).toEqual([1, 0]);
});

test('a stream that fails rolls back', async () => {
  const { state, run } = counter(async function* (_, call) {
    yield await to(call, 1);
    throw new Error('torn');
  });
  const items = run();
  await items.next();
  await expect(items.next()).rejects.toThrow('torn');
  expect(state.seen).toEqual([1, 0]);
});

test('a stream that is left early rolls back, and one read to its end does not', async () => {
  const { state, run } = counter(async function* (_, call) {
    for (const value of [1, 2]) yield await to(call, value);
  });
  for await (const _ of run()) break;
  for await (const _ of run());
  expect(state.seen).toEqual([1, 0, 1, 2]);
});

test('a rollback that fails reports both errors, and can be tried again', async () => {
  const { state, run } = counter(twoThenFail);
  state.refused = [0];
  const error = await run().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RollbackError);
  expect([error.errors.map(({ message }) => message), state.value]).toEqual([
    ['midway', 'refused 0'],
    1,
  ]);
  state.refused = [];
  await error.retry();
  expect(state.seen).toEqual([1, 2, 1, 0]);
});

test('over HTTP, a disconnect rolls back a method that then returns early', async () => {
  const { state, api } = counter(async (_, call) => {
    await to(call, 1);
    await sleep(60_000, 0, { signal: call.signal }).catch(() => {});
  });
  const controller = new AbortController();
  const pending = createClient(await served(api)).call('t.m', {}, controller);
  await vi.waitUntil(() => state.value === 1, 10_000);
  controller.abort();
  await expect(pending).rejects.toThrow();
  await expect.poll(() => state.seen).toEqual([1, 0]);
});

test.each([
  ['t.sett', { value: 1 }, true, 'does not provide a method named sett'],
  [
    't.set',
    { value: 'one' },
    true,
    'The undo step t.set failed validation: value must be an integer',
  ],
  ['t.set', { value: 1 }, false, 'mark it .undoable()'],
])('onUndo(%s, %j) is checked', async (name, params, isMarked, message) => {
  const { run } = counter(
    async (_, call) => call.onUndo(name, params),
    (builder) => (isMarked ? builder.undoable() : builder),
  );
  await expect(run()).rejects.toThrow(message);
});
