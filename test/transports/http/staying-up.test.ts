import { createReadStream } from 'node:fs';
import { McBainError, provide } from 'mcbain';
import { createListener } from 'mcbain/http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { apiOf } from '../../support/apis.js';
import { ADAPTERS, listening, raw, served } from '../../support/servers.js';

const thrower = (value) => () => {
  throw value;
};
const hostile = new Proxy({}, { get: () => thrower(hostile)(), has: () => thrower(hostile)() });
const THROWN = [
  hostile,
  Object.defineProperty(new Error('x'), 'name', { get: thrower(new Error('getter')) }),
  Object.defineProperty(new McBainError('x'), 'status', { get: thrower(hostile) }),
  new McBainError('x', { status: 99 }),
];

describe.each(Object.entries(ADAPTERS))('%s', (_, open) => {
  test.each([...THROWN.keys()])('odd thrown value %i is a 500', async (index) => {
    const fail = thrower(THROWN[index]);
    const stream = provide('stream').callback(async function* () {
      yield fail();
    });
    const url = await open(apiOf([provide('m').callback(fail), stream]), { onError() {} });
    expect([(await raw(`${url}/t/m`)).status, (await raw(`${url}/t/stream`)).status]).toEqual([
      500, 500,
    ]);
  });
});

test('a log and an onError that throw are printed', async () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const api = apiOf([
    provide('logs').callback((_, { log }) => void log.warn('x')),
    provide('fails').callback(thrower(new Error('x'))),
  ]);
  const url = await served(api, { log: { warn: thrower('log') }, onError: thrower('onError') });
  expect([(await raw(`${url}/t/logs`)).status, (await raw(`${url}/t/fails`)).status]).toEqual([
    204, 500,
  ]);
  expect(printed.mock.calls).toEqual([['log'], ['onError']]);
});

test('a Node stream that HEAD leaves unread is destroyed, and its error is harmless', async () => {
  let file = null;
  const read = provide('m')
    .readonly()
    .callback(() => {
      file = createReadStream(new URL('absent', import.meta.url));
      return file;
    });
  await raw(`${await served(apiOf(read))}/t/m`, { method: 'HEAD' });
  expect(await vi.waitUntil(() => file.closed)).toBe(true);
});

test('a reply that cannot be written is reported, and its stream is closed', async () => {
  const seen = [];
  const ticks = provide('m').callback(async function* () {
    try {
      for (;;) yield 1;
    } finally {
      seen.push('closed');
    }
  });
  const listener = createListener(apiOf(ticks), { onError: (error) => seen.push(error) });
  const url = await listening((request, response) =>
    listener(request, Object.assign(response, { writeHead: thrower('broken') })),
  );
  await expect(raw(`${url}/t/m`)).rejects.toThrow('socket hang up');
  expect(seen).toEqual(['broken', 'closed']);
});

test('a body that the host has set an encoding on still arrives', async () => {
  const listener = createListener(
    apiOf(
      provide('m')
        .param('x', 'string')
        .callback(({ x }) => x),
    ),
  );
  const url = await listening((request, response) =>
    listener(request.setEncoding('utf8'), response),
  );
  expect((await raw(`${url}/t/m`, { body: ['{"x":', '"ö"}'] })).text).toBe('"ö"');
});
