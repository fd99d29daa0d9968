import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { headers } from '@nats-io/transport-node';
import { createApi, provide, topic } from 'mcbain';
import { createNatsClient, serveNats, TransportError } from 'mcbain/nats';
import * as v from 'valibot';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { broker, clientOn, plainConnection, workerOn } from '../../support/broker.js';

const state = { signals: [], made: 0, isClosed: false, balance: 0, running: 0, most: 0 };
const undo = provide('refund').callback(() => void state.balance--);
const methods = [
  provide('add')
    .param('a', v.number())
    .param('b', v.number())
    .callback(({ a, b }) => a + b),
  provide('nothing').callback(() => {}),
  provide('row').callback(() => ({ at: new Date(0), big: 1n })),
  provide('gone')
    .throws('Gone', { status: 410, data: v.object({ at: v.date() }) })
    .callback((_, call) => call.fail('Gone', { at: new Date(0) })),
  provide('crash').callback(() => Promise.reject(new Error('password=hunter2'))),
  provide('who')
    .dryRun()
    .callback((_, call) => {
      call.response.headers.set('x-seen', 'yes');
      return [call.headers.get('x-user'), call.dryRun];
    }),
  provide('wait').callback(
    (_, { signal }) => state.signals.push(signal) && sleep(60_000, 0, { signal }),
  ),
  provide('busy').callback(async () => {
    state.most = Math.max(state.most, ++state.running);
    await sleep(100);
    state.running--;
  }),
  provide('count')
    .param('to', v.number())
    .callback(async function* ({ to }) {
      try {
        for (state.made = 0; state.made < to;) yield state.made++;
      } finally {
        state.isClosed = true;
      }
    }),
  provide('breaks')
    .param('after', v.number())
    .throws('Gone', { status: 410 })
    .callback(async function* ({ after }, call) {
      yield* Array(after).fill(1);
      call.fail('Gone');
    }),
  provide('echo')
    .param('file', v.file())
    .callback(({ file }) => file),
  provide('large').callback(() => new Uint8Array(300_000).fill(7)),
  provide('text')
    .param('length', v.number())
    .param('padding', v.optional(v.string()))
    .undoable()
    .callback(async ({ length }, call) => {
      state.balance++;
      await call.onUndo(undo);
      return 'x'.repeat(length);
    }),
  provide('$ping').callback(() => 'mine'),
  undo,
];
const apiNamed = (name, options = {}) =>
  createApi({
    name,
    version: '1.2.3',
    topics: {
      T: topic({ methods }),
      Other: topic({ methods: [provide('one').callback(() => 1)] }),
    },
    ...options,
  });

let url = '';
let client: unknown;
const onError = vi.fn();
beforeAll(async () => {
  ({ url } = await broker({ config: 'max_payload: 20000' }));
  await workerOn(url, apiNamed('Shop'), { onError });
  client = await clientOn(url, 'Shop', { headers: { 'X-User': 'ann' } });
});

describe('the client', () => {
  test('gets results, and the errors that the HTTP client gets', async () => {
    const calls = [
      ['t.add', { a: 1, b: 2 }],
      ['t.nothing'],
      ['t.row'],
      ['t.add', { a: 1 }],
      ['t.gone'],
      ['t.crash'],
    ];
    expect(await Promise.all(calls.map((call) => client.safeCall(...call)))).toMatchObject([
      { value: 3 },
      { ok: true, value: undefined },
      { value: { at: '1970-01-01T00:00:00.000Z', big: '1' } },
      { error: { name: 'BadRequest', rejects: { b: ['required(1)'] } } },
      { error: { name: 'MethodError', code: 'Gone', status: 410 } },
      { error: { code: 'InternalError', message: 'Internal Server Error' } },
    ]);
    expect(onError.mock.lastCall).toMatchObject([
      { message: 'password=hunter2' },
      { method: 't.crash' },
    ]);
    await expect(client.call('t.add', { a: Number.NaN, b: 1 })).rejects.toMatchObject({
      status: 400,
    });
  });

  test('gets native values', async () => {
    const native = await clientOn(url, 'Shop', { native: true });
    expect(await native.call('t.row')).toEqual({ at: new Date(0), big: 1n });
    expect((await native.safeCall('t.gone')).error.data).toEqual({ at: new Date(0) });
  });

  test('sends headers and dry runs', async () => {
    expect(await client.call('t.who', {}, { dryRun: true })).toEqual(['ann', true]);
  });

  test("an abort and a timeout reach the worker's signal", async () => {
    const controller = new AbortController();
    const aborted = client.call('t.wait', {}, { signal: controller.signal });
    await expect.poll(() => state.signals.length).toBe(1);
    controller.abort('enough');
    await expect(aborted).rejects.toBe('enough');
    const hasty = await clientOn(url, 'Shop', { timeout: 300 });
    const { error } = await hasty.safeCall('t.wait');
    expect([error instanceof TransportError, error.status]).toEqual([true, 504]);
    await expect.poll(() => state.signals.map(({ aborted }) => aborted)).toEqual([true, true]);
  });

  test('a stream has backpressure, and ends with its reader', async () => {
    expect(await Readable.from(await client.call('t.count', { to: 100 })).toArray()).toEqual([
      ...Array(100).keys(),
    ]);
    state.isClosed = false;
    const items = await client.call('t.count', { to: 1e9 });
    await sleep(300);
    expect(state.made).toBeLessThan(20);
    await items.return();
    await expect.poll(() => state.isClosed).toBe(true);
  });

  test("a stream's error is the call's own, or comes after its items", async () => {
    await expect(client.call('t.breaks', { after: 0 })).rejects.toMatchObject({ code: 'Gone' });
    const items = await client.call('t.breaks', { after: 1 });
    expect((await items.next()).value).toBe(1);
    await expect(items.next()).rejects.toMatchObject({ code: 'Gone' });
  });

  test('files go up and come down, and bytes may pass max_payload', async () => {
    const file = await client.call('t.echo', {
      file: new File(['hi'], 'é.txt', { type: 'text/plain' }),
    });
    expect([file.name, file.type, await file.text()]).toEqual(['é.txt', 'text/plain', 'hi']);
    expect(Buffer.compare(await client.call('t.large'), Buffer.alloc(300_000, 7))).toBe(0);
  });

  test('a request or a result past max_payload is an error that says so, and is rolled back', async () => {
    for (const params of [{ length: 30_000 }, { length: 1, padding: 'é'.repeat(15_000) }]) {
      const { error } = await client.safeCall('t.text', params);
      expect([error.code, error.message, state.balance]).toEqual([
        'ContentTooLarge',
        expect.stringContaining('max_payload'),
        0,
      ]);
    }
  });

  test.each([
    't.*',
    't.>',
    '>',
    '*.add',
    't.add extra',
    't..add',
    't.add\r\nPUB x 0',
    'x'.repeat(5000),
  ])('the name %j stays a name', async (name) => {
    expect([400, 404]).toContain((await client.safeCall(name, { a: 1, b: 1 })).error.status);
    expect(await client.call('t.$ping')).toBe('mine');
  });

  test('an API without a worker is a TransportError', async () => {
    const { error } = await (await clientOn(url, 'Nobody')).safeCall('t.add');
    expect([error.code, error.message]).toEqual([
      'TransportError',
      expect.stringContaining('No worker'),
    ]);
  });
});

describe('a client in any language', () => {
  const ask = async (subject, body, given = {}) => {
    const sent = headers();
    for (const [name, value] of Object.entries(given)) sent.set(name, value);
    const reply = await (await plainConnection(url)).request(subject, body, {
      headers: sent,
      timeout: 10_000,
    });
    return { json: reply.json(), code: reply.headers?.get('Nats-Service-Error-Code'), reply };
  };

  test('calls with JSON', async () => {
    expect((await ask('mcbain.Shop.t.add', '{"a":1,"b":2}')).json).toBe(3);
    expect((await ask('mcbain.Shop.t.nothing', '')).json).toBe(null);
    expect((await ask('mcbain.Shop.t.who', '')).reply.headers.get('x-seen')).toBe('yes');
  });

  test.each([
    ['t.add', '{', {}, '400'],
    ['t.add', Buffer.from([255]), {}, '400'],
    ['t.add', `${'['.repeat(100)}${']'.repeat(100)}`, {}, '400'],
    ['t.nothing', '', { 'mcbain-timeout': 'soon' }, '400'],
    ['t.echo', '{"files":1}', { 'mcbain-upload': 'true' }, '400'],
    ['t.count', '{"to":1}', {}, '400'],
    ['t.ad', '', {}, '404'],
    ['t.wait', '', { 'mcbain-timeout': '10' }, '504'],
  ])('%s with %s and %j gets a %s', async (name, body, given, code) => {
    const answer = await ask(`mcbain.Shop.${name}`, body, given);
    expect([answer.code, answer.json.status]).toEqual([code, Number(code)]);
    expect(answer.reply.headers.get('Nats-Service-Error')).not.toBe('');
  });

  test('finds the worker as a NATS service', async () => {
    await client.call('other.one');
    const { id, ...ping } = (await ask('$SRV.PING.Shop', '')).json;
    expect(ping).toEqual({
      type: 'io.nats.micro.v1.ping_response',
      name: 'Shop',
      version: '1.2.3',
      metadata: {},
    });
    expect((await ask(`$SRV.INFO.Shop.${id}`, '')).json.endpoints[0].subject).toBe(
      'mcbain.Shop.t.add',
    );
    expect((await ask('$SRV.STATS', '')).json.endpoints.at(-1)).toMatchObject({
      name: 'other_one',
      num_requests: 1,
      num_errors: 0,
    });
  });
});

describe('workers', () => {
  test('split an API by topic, and any of them explains a wrong name', async () => {
    const api = apiNamed('Split *.>', { separator: '/' });
    await workerOn(url, api, { only: ['other', 't/add'] });
    const split = await clientOn(url, api.name);
    expect([await split.call('other/one'), await split.call('t/add', { a: 1, b: 1 })]).toEqual([
      1, 2,
    ]);
    const errors = await Promise.all(
      ['other/on', 'othre/one', 't/nothin', 't/nothing'].map((name) => split.safeCall(name)),
    );
    expect(errors.map(({ error }) => error.suggestion ?? error.code)).toEqual([
      'one',
      'other',
      'nothing',
      'TransportError',
    ]);
  });

  test('bound the calls in flight, and refuse those past the backlog', async () => {
    await workerOn(url, apiNamed('Busy'), { concurrency: 2, backlog: 3 });
    const busy = await clientOn(url, 'Busy');
    const outcomes = await Promise.all(Array.from({ length: 8 }, () => busy.safeCall('t.busy')));
    expect(outcomes.map(({ error }) => error?.status ?? 200)).toEqual([
      200, 200, 200, 200, 200, 503, 503, 503,
    ]);
    expect(state.most).toBe(2);
  });

  test('with hidden docs, tell no names', async () => {
    await workerOn(url, apiNamed('Hidden'), { docs: false });
    const connection = await plainConnection(url);
    const answers = await Promise.all(
      [
        '$SRV.INFO.Hidden',
        '$SRV.STATS.Hidden',
        'mcbain-control.Hidden.manifest',
        'mcbain.Hidden.t.nothin',
      ].map((subject) => connection.request(subject, '', { timeout: 10_000 })),
    );
    expect(answers.map((answer) => answer.string()).join()).not.toContain('nothing');
  });

  test('run setup first and close it last, and leave a connection of yours open', async () => {
    const closed = vi.fn();
    const connection = await plainConnection(url);
    const api = apiNamed('Mine', { setup: ({ onClose }) => onClose(closed) });
    const worker = await serveNats(api, { connection, signals: [] });
    const mine = await createNatsClient('Mine', { connection });
    const calling = mine.call('t.busy');
    await expect.poll(() => state.running, { interval: 1 }).toBe(1);
    await worker.close();
    await calling;
    await mine.close();
    expect([closed.mock.calls.length, connection.isClosed()]).toEqual([1, false]);
  });

  test('need only the permissions in the manual, and a call beyond them fails at once', async () => {
    const page = readFileSync(new URL('../../../docs/nats.md', import.meta.url), 'utf8');
    const [, config] = /```json\n(.*?)```/s.exec(page);
    const narrowed = config.replace(
      '"publish": ["mcbain.MyAPI.>"',
      '"publish": ["mcbain.MyAPI.t.*"',
    );
    const { url } = await broker({ config: narrowed });
    const onError = vi.fn();
    await workerOn(url, apiNamed('MyAPI'), { user: 'worker', pass: 'change me', onError });
    const caller = await clientOn(url, 'MyAPI', { user: 'caller', pass: 'change me too' });
    const items = await caller.call('t.count', { to: 40 });
    await sleep(1100); // a sweep on each side
    expect(await Readable.from(items).toArray()).toHaveLength(40);
    expect((await caller.safeCall('other.one')).error.message).toContain('Permissions Violation');
    expect(onError).not.toHaveBeenCalled();
  });

  test("pass credentials on, and never show a URL's password", async () => {
    const { port } = await broker({ config: 'authorization { user: app, password: "p/a@ss" }' });
    await workerOn(`nats://app:p%2Fa%40ss@127.0.0.1:${port}`, apiNamed('Locked'));
    const locked = await clientOn(`127.0.0.1:${port}`, 'Locked', { user: 'app', pass: 'p/a@ss' });
    expect(await locked.call('other.one')).toBe(1);
    const error = await clientOn(`nats://app:hun/ter2@127.0.0.1:${port}`, 'Locked').catch(
      (thrown) => thrown,
    );
    expect(error.message).toBe(
      `Cannot connect to nats://127.0.0.1:${port}: Authorization Violation`,
    );
  });
});
