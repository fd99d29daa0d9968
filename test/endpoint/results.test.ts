import { Readable } from 'node:stream';
import { BadResult, provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { apiOf } from '../support/apis.js';
import { cli } from '../support/cli.js';
import { served } from '../support/servers.js';

async function all(items) {
  const list = [];
  for await (const item of await items) list.push(item);
  return list;
}

async function* rows() {
  yield { n: 1 };
  yield { n: 2 };
}
const Row = v.object({ n: v.optional(v.number()) });

test.each([
  ['a returned generator', provide('m').callback(() => rows())],
  [
    'a promised one',
    provide('m')
      .returns(Row)
      .callback(async () => rows()),
  ],
  [
    'a Node stream',
    provide('m')
      .returns(Row)
      .callback(() => Readable.from(rows())),
  ],
  ['a web stream', provide('m').callback(() => ReadableStream.from(rows()))],
  [
    "middleware's own",
    provide('m')
      .use(async () => rows())
      .returns(Row)
      .callback(() => ({})),
  ],
])('%s is a stream by every way in', async (_, method) => {
  const api = apiOf(method);
  const expected = [{ n: 1 }, { n: 2 }];
  expect(await all(api.call('t.m'))).toEqual(expected);
  expect(await all(createClient(await served(api)).call('t.m'))).toEqual(expected);
  expect((await cli(api, ['t.m', '--json'])).stdout).toBe('{"n":1}\n{"n":2}\n');
});

test('the items of a returned stream are checked', async () => {
  const api = apiOf(
    provide('m')
      .returns('string')
      .callback(() => rows()),
  );
  await expect(all(api.call('t.m'))).rejects.toBeInstanceOf(BadResult);
});

test.each([
  ['no spec', provide('m')],
  ['a spec of the whole', provide('m').returns(v.instance(Readable))],
])('in code, a Node stream with %s stays itself', (_, builder) => {
  const stream = Readable.from([]);
  const undoable = provide('other')
    .undoable()
    .callback(() => {});
  expect(apiOf([builder.callback(() => stream), undoable]).call('t.m')).toBe(stream);
});

class User {
  name = 'ann';
  card = '4111111111111111';
  password = 'hunter2';
  joined = new Date(0);
  home = { city: 'Oslo', code: 'door' };
  toJSON() {
    return { name: this.name, card: '****1111', joined: this.joined, home: { ...this.home } };
  }
}
const SHOWN = {
  name: 'ann',
  card: '****1111',
  joined: '1970-01-01T00:00:00.000Z',
  home: { city: 'Oslo', code: 'door' },
};
const Loose = v.looseObject({ name: v.string() });

test.each([
  ['a loose object', Loose, new User(), SHOWN],
  ['a record', v.record(v.string(), v.unknown()), new User(), SHOWN],
  ['Zod', z.looseObject({ name: z.string() }), new User(), SHOWN],
  ['rows in a page', v.object({ rows: v.array(Loose) }), { rows: [new User()] }, { rows: [SHOWN] }],
  ['a map', v.map(v.string(), Loose), new Map([['a', new User()]]), [['a', SHOWN]]],
  [
    'declared keys, which still strip and add',
    v.object({
      password: v.string(),
      home: v.object({ city: v.string() }),
      role: v.optional(v.string(), 'user'),
    }),
    new User(),
    { home: { city: 'Oslo' }, role: 'user' },
  ],
])('a result never shows what its toJSON hides: %s', async (_, spec, result, expected) => {
  const api = apiOf(
    provide('m')
      .returns(spec)
      .callback(() => result),
  );
  expect(await createClient(await served(api)).call('t.m')).toEqual(expected);
  expect(JSON.parse((await cli(api, ['t.m', '--json'])).stdout)[2]).toEqual(expected);
});

test("nor does an error's data, while code still gets the validated value", async () => {
  const api = apiOf([
    provide('m')
      .returns(Loose)
      .callback(() => new User()),
    provide('taken')
      .throws('Taken', { status: 409, description: 'Taken.', data: Loose })
      .callback((_, call) => call.fail('Taken', new User())),
  ]);
  expect((await createClient(await served(api)).safeCall('t.taken')).error.data).toEqual(SHOWN);
  expect(api.call('t.m')).toEqual({ ...new User() });
  expect(JSON.stringify(api.call('t.m'))).not.toContain('hunter2');
});

test.each([
  ['a stream inside a result', () => ({ rows: rows() })],
  ['a synchronous iterator', () => new Set([1]).values()],
])('%s fails its call, and is not written as {}', async (_, callback) => {
  const api = apiOf(provide('m').callback(callback));
  const url = await served(api, { onError() {} });
  await expect(createClient(url).call('t.m')).rejects.toMatchObject({ status: 500 });
  const { code, stderr } = await cli(api, ['t.m']);
  expect([code, stderr]).toEqual([200, expect.stringContaining('cannot hold an iterator')]);
});

test.each([false, true])('a Fetch Response fails its call (native: %s)', async (native) => {
  const faults = [];
  const api = apiOf(provide('m').callback(() => new Response('tea', { status: 418 })));
  const url = await served(api, { onError: (error) => faults.push(error.message) });
  await expect(createClient(url, { native }).call('t.m')).rejects.toMatchObject({ status: 500 });
  expect(faults).toEqual([expect.stringContaining('call.response')]);
});
