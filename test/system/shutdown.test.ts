import { once } from 'node:events';
import { request } from 'node:http';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { provide } from 'mcbain';
import { serve } from 'mcbain/http';
import { test, vi } from 'vitest';
import { apiOf } from '../support/apis.js';
import { raw } from '../support/servers.js';

const forever = () => new Promise(() => {});
const lastLine = ({ text }) => JSON.parse(text.trim().split('\n').at(-1));
const UNAVAILABLE = { status: 503, code: 'ServiceUnavailable' };

/** Serves `t.m`, whose callback is made from a function that makes one undoable change. */
async function serving(callbackOf, options) {
  const state = { count: 0, faults: [] };
  const reset = provide('reset').callback(async () => {
    state.count = await sleep(50, 0);
  });
  const change = async (call) => {
    await call.onUndo('t.reset');
    state.count++;
  };
  const api = apiOf([reset, provide('m').undoable().callback(callbackOf(change))]);
  const onError = (error) => state.faults.push(error.message);
  const { url, close } = await serve(api, { port: 0, signals: [], onError, ...options });
  return {
    url: `${url}/t/m`,
    close,
    state,
    changed: () => vi.waitUntil(() => state.count, 10_000),
  };
}

test.concurrent.for([
  ['throws', ({ signal }) => sleep(60_000, 0, { signal })],
  ['returns early', ({ signal }) => once(signal, 'abort')],
])(
  'at closeTimeout, a call that %s is rolled back and answers 503',
  async ([, wait], { expect }) => {
    const { url, close, state, changed } = await serving(
      (change) => (_, call) => change(call).then(() => wait(call)),
      { closeTimeout: 100 },
    );
    const answer = raw(url);
    await changed();
    await close();
    expect(state).toEqual({ count: 0, faults: [] });
    expect(lastLine(await answer)).toMatchObject(UNAVAILABLE);
  },
);

test.concurrent('a call that ignores the abort is answered, cut off and reported', async ({
  expect,
}) => {
  const { url, close, state, changed } = await serving(
    (change) => (_, call) => change(call).then(forever),
    { closeTimeout: 100 },
  );
  const answer = raw(url);
  await changed();
  await close();
  expect((await answer).status).toBe(503);
  expect(state.faults).toEqual([expect.stringContaining('cut off POST /t/m')]);
});

test.concurrent('a request that is still arriving never runs', async ({ expect }) => {
  const { url, close, state } = await serving((change) => (_, call) => change(call), {
    closeTimeout: 100,
  });
  const answer = raw(url, { body: ['{', null] });
  await sleep(1000);
  await close();
  expect([(await answer).status, state]).toEqual([503, { count: 0, faults: [] }]);
});

test.concurrent.for([
  ['an endless', 20],
  ['a quiet', 60_000],
])('%s stream is rolled back, and ends with a 503', async ([, pause], { expect }) => {
  const { url, close, state, changed } = await serving(
    (change) =>
      async function* (_, call) {
        await change(call);
        for (yield 1; ;) yield await sleep(pause, 1, { signal: call.signal });
      },
  );
  const answer = raw(url);
  await changed();
  await close();
  expect(state).toEqual({ count: 0, faults: [] });
  expect(lastLine(await answer).$error).toMatchObject(UNAVAILABLE);
});

test.concurrent('a stream that is stuck on backpressure is rolled back', async ({ expect }) => {
  const { url, close, state } = await serving(
    (change) =>
      async function* (_, call) {
        await change(call);
        for (;;) yield 'x'.repeat(2 ** 16);
      },
  );
  const sent = request(url, { method: 'POST', agent: false }).on('error', () => {});
  await once(sent.end(), 'response');
  await close();
  sent.destroy();
  expect(state).toEqual({ count: 0, faults: [] });
});

test.concurrent('a quiet Node stream is destroyed, and ends with a 503', async ({ expect }) => {
  const rows = new PassThrough({ objectMode: true });
  rows.write(1);
  const { url, close, state } = await serving(() => () => rows);
  const answer = raw(url);
  await vi.waitUntil(() => rows.readableLength === 0, 10_000);
  await close();
  expect([rows.destroyed, state.faults]).toEqual([true, []]);
  expect(lastLine(await answer).$error).toMatchObject(UNAVAILABLE);
});
