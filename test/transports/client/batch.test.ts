import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { provide } from 'mcbain';
import { createClient, TransportError } from 'mcbain/client';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, served } from '../../support/servers.js';

/** A server of its own, and a batching client whose requests are listed by their paths. */
async function setUp({ start = served, server = {}, client: options = {} } = {}) {
  const state = { signals: [], made: 0, isClosed: false, runs: 0 };
  let release = () => {};
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  async function* endless() {
    try {
      for (;;) yield `${state.made++}`.padEnd(10_000);
    } finally {
      state.isClosed = true;
    }
  }
  const api = apiOf([
    provide('echo')
      .param('x', v.any())
      .callback(({ x }) => {
        state.runs++;
        return x;
      }),
    provide('nothing').callback(() => {}),
    provide('gone')
      .throws('Gone', { status: 410 })
      .callback((_, call) => call.fail('Gone')),
    provide('slow').callback((_, { signal }) => state.signals.push(signal) && gate),
    provide('count').callback(async function* () {
      yield* [1, 2];
    }),
    provide('endless').callback(() => endless()),
    provide('file').callback(() => new File(['hi'], 'a.txt', { type: 'text/plain' })),
    provide('size')
      .param('file', v.file())
      .callback(({ file }) => file.size),
    provide('dry')
      .dryRun()
      .callback((_, { dryRun }) => dryRun),
    provide('signIn').callback(async (_, { response }) => {
      await gate;
      response.headers.append('set-cookie', 'id=1');
    }),
  ]);
  const url = await start(api, { jsonRpc: true, ...server });
  onTestFinished(() => release());
  const paths = [];
  const counting = (target, init) => paths.push(target.slice(url.length)) && fetch(target, init);
  const client = createClient(url, { batch: true, fetch: counting, ...options });
  return { client, paths, state, release };
}

describe.each(Object.entries(ADAPTERS))('through %s', (_, start) => {
  test('the calls of one tick share a request, and each settles by itself', async () => {
    const { client, paths, release } = await setUp({ start });
    const slow = client.call('t.slow');
    const quick = [
      ['t.echo', { x: 1 }],
      ['t.nothing'],
      ['t.gone'],
      ['t.echo', { y: 1 }],
      ['t.ehco'],
    ];
    expect(await Promise.all(quick.map((call) => client.safeCall(...call)))).toMatchObject([
      { value: 1 },
      { ok: true, value: undefined },
      { error: { name: 'MethodError', code: 'Gone', status: 410 } },
      { error: { name: 'BadRequest', rejects: { y: expect.anything() } } },
      { error: { name: 'NotFound', suggestion: 'echo' } },
    ]);
    release('late');
    expect([await slow, paths]).toEqual(['late', ['/rpc.json']]);
  });

  test('streams, files and dry runs work', async () => {
    const { client } = await setUp({ start });
    const [items, file, size, isDry] = await Promise.all([
      client.call('t.count'),
      client.call('t.file'),
      client.call('t.size', { file: new File(['abc'], 'a') }),
      client.call('t.dry', {}, { dryRun: true }),
    ]);
    expect(await Readable.from(items).toArray()).toEqual([1, 2]);
    expect([file.name, file.type, await file.text(), size, isDry]).toEqual([
      'a.txt',
      'text/plain',
      'hi',
      3,
      true,
    ]);
  });

  test('a stream that the manifest does not show has backpressure, and ends with its reader', async () => {
    const { client, state } = await setUp({ start });
    const [items, one] = await Promise.all([
      client.call('t.endless'),
      client.call('t.echo', { x: 1 }),
    ]);
    expect([(await items.next()).value.trim(), one]).toEqual(['0', 1]);
    await vi.waitFor(
      async () => {
        const before = state.made;
        await sleep(150);
        expect(state.made).toBe(before);
      },
      { timeout: 20_000 },
    );
    await items.return();
    await expect.poll(() => state.isClosed).toBe(true);
  });
});

test('aborting one call leaves the rest, and aborting all reaches the server', async () => {
  const { client, state } = await setUp();
  const controllers = [new AbortController(), new AbortController()];
  const [first, second] = controllers.map(({ signal }) => client.call('t.slow', {}, { signal }));
  await expect.poll(() => state.signals.length).toBe(2);
  controllers[0].abort('enough');
  await expect(first).rejects.toBe('enough');
  await client.call('t.nothing');
  expect(state.signals[1].aborted).toBe(false);
  controllers[1].abort();
  await expect(second).rejects.toMatchObject({ name: 'AbortError' });
  await expect.poll(() => state.signals[1].aborted).toBe(true);
});

test('a stream that its reader has left is closed once the rest of its batch has settled', async () => {
  const { client, state, release } = await setUp();
  const slow = client.call('t.slow');
  const items = await client.call('t.endless');
  await items.next();
  await items.return();
  release('late');
  expect(await slow).toBe('late');
  await expect.poll(() => state.isClosed).toBe(true);
});

test('a call that the headers function makes goes in the next batch', async () => {
  let inner: Promise<unknown> | undefined;
  const headers = () => {
    inner ??= client.call('t.echo', { x: 2 });
    return {};
  };
  const { client, paths } = await setUp({ client: { headers } });
  expect([await client.call('t.echo', { x: 1 }), await inner, paths.length]).toEqual([1, 2, 2]);
});

test('a call that is aborted within its tick is not sent', async () => {
  const { client, state } = await setUp();
  const controller = new AbortController();
  const calls = [controller.signal, undefined].map((signal) =>
    client.call('t.echo', { x: 1 }, { signal }),
  );
  controller.abort();
  expect((await Promise.allSettled(calls)).map(({ status }) => status)).toEqual([
    'rejected',
    'fulfilled',
  ]);
  expect(state.runs).toBe(1);
});

test('the timeout is that of each call', async () => {
  const { client } = await setUp({ client: { timeout: 1000 } });
  expect(
    await Promise.all([client.safeCall('t.slow'), client.call('t.echo', { x: 1 })]),
  ).toMatchObject([{ error: { code: 'TransportError', status: 504 } }, 1]);
});

test.each([
  ['the usual limit', {}, 250, 3],
  ["a server's lower limit", { batch: 10 }, 40, 5],
  ['the limit on a body', { body: 300 }, 8, 3],
])('a batch splits at %s, and no call runs twice', async (_, limits, count, requests) => {
  const { client, paths, state } = await setUp({ server: { limits } });
  const numbers = [...Array(count).keys()];
  expect(await Promise.all(numbers.map((x) => client.call('t.echo', { x })))).toEqual(numbers);
  expect([paths.length, state.runs]).toEqual([requests, count]);
});

test('against a server without JSON-RPC, the error says what to turn on', async () => {
  const { client } = await setUp({ server: { jsonRpc: false } });
  const { error } = await client.safeCall('t.nothing');
  expect(error).toBeInstanceOf(TransportError);
  expect(error.message).toContain('jsonRpc: true');
});

test('a cookie that comes too late is reported, and its method is then called alone', async () => {
  const onError = vi.fn();
  const { client, paths, release } = await setUp({ server: { onError } });
  await Promise.all([client.call('t.signIn'), client.call('t.nothing').then(release)]);
  expect(onError.mock.calls[0][0].message).toContain('{ batch: false }');
  await client.call('t.signIn');
  await client.call('t.nothing', {}, { batch: false });
  expect(paths).toEqual(['/rpc.json', '/rpc.json', '/t/signIn', '/t/nothing']);
});

test.each([
  '{"id":0,"error":1}\n',
  '{"id":"length"}\n{"$end":true}\n',
  'null\n',
  '{"id":0,"item":"bytes","result":"!"}\n',
  '',
])('the answer %j is a TransportError', async (body) => {
  const fetch = () => new Response(body, { headers: { 'content-type': 'application/jsonl' } });
  const { error } = await createClient('/', { batch: true, fetch }).safeCall('t.m');
  expect(error).toBeInstanceOf(TransportError);
});
