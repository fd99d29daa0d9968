import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { serve } from 'mcbain/http';
import { describe, expect, test, vi } from 'vitest';
import { apiOf, rawSocket, socketClient, socketUrl } from '../../support/sockets.js';

function fixture(options = {}) {
  const state = { made: 0, open: 0, held: Promise.withResolvers(), running: 0 };
  const methods = [
    provide('echo')
      .param('text', 'string')
      .callback(({ text }) => text),
    provide('large').callback(() => 'x'.repeat(2 ** 20)),
    provide('hold').callback(() => {
      state.running++;
      return state.held.promise;
    }),
    provide('endless').callback(async function* () {
      state.open++;
      try {
        for (;;) yield `${state.made++}`.padEnd(1000);
      } finally {
        state.open--;
      }
    }),
  ];
  return { state, api: apiOf(methods, options) };
}

/** Resolves to a count, once it has stopped growing. */
async function settled(count) {
  for (let last = -1; ; await sleep(100)) {
    if (last === count()) return last;
    last = count();
  }
}

const limited = (api, limits) => socketUrl(api, { websocket: { limits } });

describe('backpressure', () => {
  test('a stream waits for its reader, while other calls go on', async () => {
    const { api, state } = fixture();
    const client = socketClient(await socketUrl(api));
    const items = await client.call('t.endless');
    expect(await settled(() => state.made)).toBeLessThan(300);
    expect(await client.call('t.echo', { text: 'a' })).toBe('a');
    for (let at = 0; at < 2000; at++) expect(Number((await items.next()).value)).toBe(at);
    expect(await settled(() => state.made)).toBeLessThan(2300);
    await items.return();
    await expect.poll(() => state.open).toBe(0);
  });

  test('a stream waits for a client that answers marks and does not read', async () => {
    const { api, state } = fixture();
    const { socket, send } = await rawSocket(await limited(api, { unsent: 100_000 }));
    socket.pause();
    send({ call: 1, method: 't.endless' });
    const asking = setInterval(() => send(Array(4).fill({ call: 1, more: true })), 1);
    const made = await settled(() => state.made);
    socket.resume();
    await expect.poll(() => state.made).toBeGreaterThan(made);
    clearInterval(asking);
  });

  test('a client that calls on and never reads is refused, and then dropped', async () => {
    const statuses = [];
    const { api } = fixture({ observers: [{ end: ({ status }) => statuses.push(status) }] });
    const { socket, send } = await rawSocket(await limited(api, { unsent: 1000, calls: 5 }));
    socket.on('error', () => {}).pause();
    let call = 0;
    await vi.waitUntil(
      () => {
        send({ call: call++, method: 't.large' });
        return socket.readyState === socket.CLOSED;
      },
      { timeout: 20_000, interval: 5 },
    );
    expect(statuses.slice(-6)).toEqual(Array(6).fill(503));
  });
});

describe('limits', () => {
  test('a call over limits.message fails alone, and many small ones pass', async () => {
    const client = socketClient(await limited(fixture().api, { message: 500 }));
    const echo = (text) => client.safeCall('t.echo', { text });
    const texts = ['é'.repeat(300), ...Array(50).fill('é'.repeat(200)), ...Array(50).fill('a')];
    const [large, ...others] = await Promise.all(texts.map(echo));
    expect(large.error).toMatchObject({ status: 413, code: 'ContentTooLarge' });
    expect(others.map(({ value }) => value)).toEqual(texts.slice(1));
  });

  test('a call counts against limits.calls until it has ended, even if it is cancelled', async () => {
    const { api, state } = fixture();
    const { send, heard } = await rawSocket(await limited(api, { calls: 1 }));
    send([
      { call: 1, method: 't.hold' },
      { call: 1, cancel: true },
      { call: 2, method: 't.hold' },
    ]);
    expect((await heard(({ call }) => call === 2)).problem).toMatchObject({
      status: 503,
      notRun: true,
    });
    expect(state.running).toBe(1);
    state.held.resolve();
    send({ call: 3, method: 't.echo', params: { text: 'a' } });
    expect(await heard(({ call }) => call === 3)).toEqual({ call: 3, result: 'a' });
  });

  test("sockets and HTTP share the server's limits.calls and its setup", async () => {
    const setup = vi.fn(() => ({}));
    const { api, state } = fixture({ setup });
    const url = await socketUrl(api, { limits: { calls: 1 } });
    const held = socketClient(url).call('t.hold');
    await expect.poll(() => state.running).toBe(1);
    for (const other of [createClient(url.slice(0, -3)), socketClient(url)])
      await expect(other.call('t.large')).rejects.toThrow('overloaded');
    state.held.resolve(1);
    expect(await held).toBe(1);
    expect(setup).toHaveBeenCalledOnce();
  });

  test.each([
    ['no JSON', '{', 1008],
    ['no object', '[null]', 1008],
    ['bytes', Buffer.from('{}'), 1008],
    ['no number', '{"call":"1","method":"t.large"}', 1008],
    ['a number in use', '[{"call":1,"method":"t.endless"},{"call":1,"method":"t.large"}]', 1008],
    ['too much', `"${'a'.repeat(200)}"`, 1009],
  ])('a frame with %s closes the connection', async (_, frame, code) => {
    const { api, state } = fixture();
    const { socket, closed } = await rawSocket(await limited(api, { message: 100 }));
    socket.send(frame);
    expect(await closed).toBe(code);
    await expect.poll(() => state.open).toBe(0);
  });

  test.each([
    { method: 5 },
    { params: 5 },
    { headers: [] },
    { headers: { authorization: 'a\r\nb: c' } },
    { files: 5 },
    { files: [{ path: ['__proto__'], base64: '' }] },
  ])('a call with %j gets 400', async (odd) => {
    const { send, heard } = await rawSocket(await socketUrl(fixture().api));
    send({ call: 1, method: 't.echo', params: { text: 'a' }, ...odd });
    expect((await heard(({ call }) => call === 1)).problem.status).toBe(400);
  });

  test("a peer's own ping is answered", async () => {
    const { socket } = await rawSocket(await socketUrl(fixture().api));
    socket.ping('a');
    expect(String(await once(socket, 'pong'))).toBe('a');
  });

  test('a peer that answers no ping is dropped, and a client stays', async () => {
    const { api, state } = fixture();
    const url = await socketUrl(api, { websocket: { heartbeat: 100 } });
    const held = socketClient(url).call('t.hold');
    await expect.poll(() => state.running).toBe(1);
    const { send, closed } = await rawSocket(url);
    send({ call: 1, method: 't.endless' });
    await closed;
    await expect.poll(() => state.open).toBe(0);
    state.held.resolve('alive');
    expect(await held).toBe('alive');
  });
});

test('a shutdown ends a stream that nobody reads, and closes a client that stays', async () => {
  const { api, state } = fixture();
  const server = await serve(api, { port: 0, signals: [], websocket: true, closeTimeout: 1e6 });
  const { socket, send, heard } = await rawSocket(`${server.url}/ws`);
  send({ call: 1, method: 't.endless' });
  await heard(({ mark }) => mark);
  const closing = Promise.all([once(socket, 'close'), server.close()]);
  await heard((message) => message.closing);
  send({ call: 2, method: 't.hold' });
  const [[code]] = await closing;
  expect(code).toBe(1001);
  for (const id of [1, 2])
    expect((await heard(({ call, problem }) => call === id && problem)).problem.status).toBe(503);
  expect(state).toMatchObject({ open: 0, running: 0 });
});
