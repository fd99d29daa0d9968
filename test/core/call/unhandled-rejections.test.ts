import { setTimeout as sleep } from 'node:timers/promises';
import { BadRequest, provide } from 'mcbain';
import * as v from 'valibot';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { apiOf, thrownBy } from '../../support/apis.js';

let strays: unknown[];
const note = (reason) => strays.push(reason);
beforeEach(() => {
  strays = [];
  process.on('unhandledRejection', note);
});
afterEach(async () => {
  await sleep(20);
  process.off('unhandledRejection', note);
  expect(strays).toEqual([]);
});

const broken = provide('broken').callback(async () => {
  throw new Error('mail is down');
});

test.each([
  ['late', async (next) => ((result) => sleep(5).then(() => result))(next())],
  [
    'late, after a wait of its own',
    async (next) => {
      await sleep(1);
      const result = next();
      await sleep(5);
      return result;
    },
  ],
])('middleware that awaits next() %s still gets the error', async (_, body) => {
  const method = provide('m').use((_, next) => body(next));
  const api = apiOf(method.param('x', 'integer').callback(() => 1));
  await expect(api.call('t.m')).rejects.toBeInstanceOf(BadRequest);
});

test('middleware may drop next(), or throw after calling it', async () => {
  const behind = (middleware) =>
    apiOf(
      provide('m')
        .use(middleware)
        .param('x', 'integer')
        .callback(() => 1),
    ).call('t.m');
  expect(await behind((_, next) => next() && 'cached')).toBe('cached');
  await expect(
    behind((_, next) => {
      next();
      throw new Error('mine');
    }),
  ).rejects.toThrow('mine');
});

test('a sibling call that is never awaited is logged when it fails', async () => {
  const lines = [];
  const forget = provide('m').callback((_, { call }) => void call(broken));
  apiOf([broken, forget]).call('t.m', {}, { log: { error: (line) => lines.push(line) } });
  await sleep(5);
  expect(lines).toEqual(['t.m did not await its call of broken, which failed: mail is down']);
});

test('a sibling call that is awaited late is not logged', async () => {
  const lines = [];
  const late = provide('m').callback(async (_, { call }) => {
    const sent = call('t.broken');
    await sleep(5);
    await sent;
  });
  const log = { error: (line) => lines.push(line) };
  await expect(apiOf([broken, late]).call('t.m', {}, { log })).rejects.toThrow('mail is down');
  expect(lines).toEqual([]);
});

test('a logger or a progress listener may reject', () => {
  const reject = () => Promise.reject(new Error('the collector is down'));
  const talk = provide('m').callback((_, call) => {
    call.log.warn('hello');
    call.progress({ done: 1 });
    return 1;
  });
  expect(apiOf(talk).call('t.m', {}, { log: { warn: reject }, progress: reject })).toBe(1);
});

function counter(callback, spec = 'integer') {
  const state = { value: 0 };
  const set = provide('set')
    .param('value', spec)
    .callback(({ value }) => void Object.assign(state, { value }));
  const method = provide('m')
    .undoable()
    .callback((_, call) => callback(call, state));
  return { state, api: apiOf([set, method]) };
}

const LATE_INTEGER = v.pipeAsync(
  v.number(),
  v.checkAsync(() => sleep(5, true)),
);

test.each([
  ['ignored', (recorded) => void recorded, 'integer'],
  ['caught', (recorded) => recorded.catch(() => {}), 'integer'],
  ['ignored, and has an async spec', (recorded) => void recorded, LATE_INTEGER],
])('a failed onUndo that is %s fails its call, which rolls back', async (_, treat, spec) => {
  const { state, api } = counter(async (call, state) => {
    await call.onUndo('t.set', { value: 0 });
    state.value = 1;
    await treat(call.onUndo('t.set', { value: 'one' }));
    state.value = 2;
  }, spec);
  await expect(api.call('t.m')).rejects.toThrow('The undo step t.set failed validation');
  expect(state.value).toBe(0);
});

test('a synchronous method that does not await onUndo stays synchronous, and rolls back', () => {
  const change = (ending) =>
    counter((call, state) => {
      call.onUndo('t.set', { value: 0 });
      state.value = 1;
      return ending();
    });
  expect(change(() => 'done').api.call('t.m')).toBe('done');
  const { state, api } = change(() => JSON.parse('{'));
  expect([thrownBy(() => api.call('t.m')).name, state.value]).toEqual(['SyntaxError', 0]);
});

test('a step that is still being recorded when its method throws is run', async () => {
  const { state, api } = counter(async (call, state) => {
    call.onUndo('t.set', { value: 0 });
    state.value = 1;
    throw new Error('midway');
  }, LATE_INTEGER);
  await expect(api.call('t.m')).rejects.toThrow('midway');
  expect(state.value).toBe(0);
});
