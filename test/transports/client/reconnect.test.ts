import { getEventListeners } from 'node:events';
import { provide, withId } from 'mcbain';
import { createClient, TransportError } from 'mcbain/client';
import { createHandler, createListener, serve } from 'mcbain/http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { createFeed, take } from '../../support/feed.js';
import { withFakeClock } from '../../support/quiet.js';
import { listening } from '../../support/servers.js';

const reconnect = true;

/** A feed behind a server whose connections can be cut, and for which `answers` stand in while there are any. */
async function setUp(options = {}) {
  const feed = createFeed();
  const listener = createListener(feed.api, { jsonRpc: true });
  const sockets = [];
  const answers = [];
  const url = await listening((request, response) => {
    sockets.push(request.socket);
    (answers.shift() ?? listener)(request, response);
  });
  const drop = () => sockets.at(-1).destroy();
  return { feed, sockets, answers, drop, client: createClient(url, options) };
}

const answering = (status, type, body) => (_, response) =>
  response.writeHead(status, { 'content-type': type }).end(body);

describe.each([
  [{}, {}],
  [{ batch: true }, {}],
  [{ native: true }, { get: true }],
])('a client with %o and %o', (options, call) => {
  test('gets each item once across drops, also one before anything is read', async () => {
    let token = 0;
    const { feed, drop, client } = await setUp({
      ...options,
      headers: () => ({ authorization: `Bearer ${++token}` }),
    });
    feed.push('earlier');
    const items = await client.call('t.watch', {}, { ...call, reconnect });
    drop();
    await vi.waitUntil(() => feed.open === 0);
    feed.push(1, { $id: 'x' });
    expect(await take(items, 2)).toEqual([1, { $id: 'x' }]);
    drop();
    feed.push(new Uint8Array([7]), null, 'end');
    expect(await Array.fromAsync(items)).toEqual([new Uint8Array([7]), null]);
    expect(feed.calls.map((headers) => [headers.authorization, headers['last-event-id']])).toEqual([
      ['Bearer 1', undefined],
      ['Bearer 2', '%C3%A9%0A1'],
      ['Bearer 3', '%C3%A9%0A3'],
    ]);
  });
});

test('it comes back after a shutdown, once a server listens again', async () => {
  const feed = createFeed();
  const options = { port: 0, signals: [], closeTimeout: 0 };
  const first = await serve(feed.api, options);
  const client = createClient(first.url, { native: true });
  const all = Array.fromAsync(await client.call('t.watch', {}, { reconnect }));
  await first.close();
  feed.push(new Date(5), 'end');
  const second = await serve(feed.api, { ...options, port: Number(new URL(first.url).port) });
  onTestFinished(second.close);
  expect(await all).toEqual([new Date(5)]);
});

test("it waits out a proxy's 502", async () => {
  const { feed, answers, drop, client } = await setUp();
  const items = await client.call('t.watch', {}, { reconnect });
  feed.push(1);
  await items.next();
  answers.push(answering(502, 'text/html', 'Bad Gateway'));
  drop();
  feed.push(2, 'end');
  expect([await Array.fromAsync(items), answers]).toEqual([[2], []]);
});

test.each([
  ['Unauthorized', undefined, { code: 'Unauthorized' }],
  ['Slow', undefined, { code: 'Slow' }],
  ['Down', undefined, { code: 'Down' }],
  ["a proxy's 403", answering(403, 'text/html', 'No'), { responseStatus: 403 }],
  ['a sign-in page', answering(200, 'text/html', '<form>'), { responseStatus: 200 }],
  [
    'a server without ids',
    answering(200, 'application/jsonl', '1\n'),
    { message: expect.stringContaining('cannot resume') },
  ],
])('%s is not retried', async (refusal, answer, fields) => {
  const { feed, sockets, answers, drop, client } = await setUp();
  const items = await client.call('t.watch', {}, { reconnect });
  feed.push(1);
  await items.next();
  if (answer) answers.push(answer);
  else feed.refusal = refusal;
  drop();
  const error = await items.next().catch((thrown) => thrown);
  expect(error).toMatchObject(fields);
  expect([client.isError(error, 't.watch'), sockets.length]).toEqual([true, 2]);
});

test('it throws if the last item had no id', async () => {
  const { feed, sockets, drop, client } = await setUp();
  const items = await client.call('t.watch', {}, { reconnect });
  feed.push(1, 'no id');
  await take(items, 2);
  drop();
  const error = await items.next().catch((thrown) => thrown);
  expect([error instanceof TransportError, sockets.length]).toEqual([true, 1]);
  expect(error.message).toContain('no id to resume from');
});

describe.each(['quiet', 'backing off', 'connecting', 'asking for headers'])('while %s', (stage) => {
  async function stuck(signal) {
    let asked = 0;
    const headers = () => (asked++ && stage === 'asking for headers' ? new Promise(() => {}) : {});
    const { feed, sockets, answers, drop, client } = await setUp({ headers });
    const items = await client.call('t.watch', {}, { reconnect, signal });
    feed.push(1);
    await items.next();
    const next = items.next();
    if (stage === 'connecting') answers.push(() => {});
    if (stage !== 'quiet') drop();
    if (stage === 'backing off') await vi.waitUntil(() => feed.open === 0, { interval: 5 });
    if (stage === 'connecting') await vi.waitUntil(() => sockets.length === 2);
    if (stage === 'asking for headers') await vi.waitUntil(() => asked === 2);
    // No timer fires from here on, so only a stop that waits for none can pass.
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    return { feed, items, next };
  }

  test('an abort stops it', async () => {
    const controller = new AbortController();
    const { feed, next } = await stuck(controller.signal);
    controller.abort(new Error('Enough'));
    await expect(next).rejects.toBe(controller.signal.reason);
    await expect.poll(() => feed.open).toBe(0);
    expect(feed.calls).toHaveLength(1);
  });

  test('return() stops it, and leaves no listener', async () => {
    const { signal } = new AbortController();
    const { feed, items, next } = await stuck(signal);
    await items.return();
    expect([(await next).done, getEventListeners(signal, 'abort')]).toEqual([true, []]);
    await expect.poll(() => feed.open).toBe(0);
    expect(feed.calls).toHaveLength(1);
  });
});

test('a result that is no stream is returned as it is', async () => {
  const url = await listening(createListener(apiOf(provide('m').callback(() => 5))));
  const { signal } = new AbortController();
  expect(await createClient(url).call('t.m', {}, { reconnect, signal })).toBe(5);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

describe('on a fake clock', () => {
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const slow = provide('m').callback(async function* (_, { lastEventId }) {
    for (let n = Number(lastEventId ?? 0) + 1; n <= 2; n++) {
      yield withId(String(n), new Uint8Array([n]));
      await wait(40_000);
    }
  });

  /** `through` may stand in for the answer to each request. Resolves to the items, and the time of each request. */
  function read(through, pause = 0) {
    const handler = createHandler(apiOf(slow));
    const seen = { items: [], times: [] };
    const fetch = (url, init) =>
      through(seen.times.push(Date.now()), () => handler(new Request(url, init)), init.signal);
    return withFakeClock(async () => {
      const client = createClient('http://localhost', { fetch });
      for await (const [item] of await client.call('t.m', {}, { reconnect })) {
        seen.items.push(item);
        await wait(pause);
      }
      return { items: seen.items, times: seen.times.map((time) => time - seen.times[0]) };
    });
  }

  /** Passes on the first piece of the body, and nothing more. */
  async function silenced(answer, signal) {
    const response = await answer();
    const { value } = await response.body.getReader().read();
    const start = (controller) => {
      controller.enqueue(value);
      signal.addEventListener('abort', () => controller.error(signal.reason));
    };
    return new Response(new ReadableStream({ start }), response);
  }

  test.each([0, 60_000])('a quiet stream keeps its connection, with a pause of %i', async (ms) => {
    expect(await read((_, answer) => answer(), ms)).toEqual({ items: [1, 2], times: [0] });
  });

  test('a connection that is silent, or that never answers, is given up', async () => {
    const { items, times } = await read((count, answer, signal) => {
      if (count === 1) return silenced(answer, signal);
      if (count > 2) return answer();
      return new Promise((_, reject) => signal.addEventListener('abort', reject));
    });
    expect([items, times.map((ms) => Math.floor(ms / 5000) * 5)]).toEqual([
      [1, 2],
      [0, 15, 30],
    ]);
  });

  test('the waits grow, up to 10 seconds', async () => {
    const { times } = await read((count, answer, signal) => {
      if (count === 1) return silenced(answer, signal);
      return count < 11 ? Promise.reject(new TypeError('Offline')) : answer();
    });
    const waits = times.slice(2).map((time, at) => time - times[at + 1]);
    expect(waits[0]).toBeLessThanOrEqual(500);
    expect(Math.min(...waits.slice(-3))).toBeGreaterThanOrEqual(4750);
    expect(Math.max(...waits)).toBeLessThanOrEqual(10_250);
  });
});
