import fc from 'fast-check';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { apiOf } from '../../support/apis.js';

let held: unknown;
const handler = createHandler(
  apiOf([
    provide('get').callback(() => held),
    provide('checked')
      .returns(v.object({ at: v.date(), big: v.bigint() }))
      .callback(() => held),
    provide('stream').callback(async function* () {
      yield held;
    }),
    provide('fail')
      .param('pin', v.optional(v.bigint()), { secret: true })
      .throws('Odd', { status: 409, data: v.any() })
      .callback((_, call) => call.fail('Odd', held)),
  ]),
  { jsonRpc: true },
);
const fetch = (url, init) => handler(new Request(url, init));

class Decimal {
  digits = [1, 5];
  toJSON() {
    return '1.5';
  }
}

describe.each([false, true])('with batch: %s', (batch) => {
  const client = createClient('http://localhost', { native: true, batch, fetch });
  const trip = (value) => {
    held = value;
    return client.call('t.get');
  };

  test.each(
    [
      new Date(5),
      new Date(Number.NaN),
      -12345678901234567890n,
      [[Number.NaN, Number.NEGATIVE_INFINITY, -0, undefined, null]],
      new Set([new Date(0), new Map([[1n, new Set()]])]),
      [{ bytes: new Uint8Array([0, 255]) }],
      '2026-01-02T00:00:00.000Z',
      { $date: 5 },
      { 1: 0, $object: { $bigint: '1', at: new Date(0) } },
      JSON.parse('{"__proto__": {"admin": true}, "b": 1}'),
    ].map((value) => [value]),
  )('%o arrives as it left, wherever it stands', async (value) => {
    expect(await trip(value)).toStrictEqual(value);
    expect((await (await client.call('t.stream')).next()).value).toStrictEqual(value);
    expect((await client.safeCall('t.fail')).error.data).toStrictEqual(value);
    expect({}.admin).toBeUndefined();
  });

  test('so does any value', async () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
    });
    const arrives = async (value) => void expect(await trip([value])).toEqual([value]);
    await fc.assert(fc.asyncProperty(anything, arrives), { seed: 16, numRuns: 60 });
  });

  test('a checked result, a class with toJSON, and files', async () => {
    held = { at: new Date(0), big: 1n };
    expect(await client.call('t.checked')).toEqual(held);
    expect(await trip({ price: new Decimal() })).toEqual({ price: '1.5' });
    const [file, blob] = await trip([
      new File(['a'], 'a.txt', { type: 'text/plain' }),
      new Blob(['b']),
    ]);
    expect([file.name, file.type, await file.text(), blob.name, await blob.text()]).toEqual([
      'a.txt',
      'text/plain',
      'a',
      undefined,
      'b',
    ]);
  });

  test("a secret in an error's data stays hidden", async () => {
    held = { pin: 4711n, at: new Date(0) };
    const { error } = await client.safeCall('t.fail', { pin: 4711n });
    expect(error.data).toEqual({ pin: '***', at: new Date(0) });
  });
});

const answering = (body, type = 'application/json;mcbain=native') =>
  createClient('/', {
    native: true,
    fetch: () => new Response(body, { headers: { 'content-type': type } }),
  }).call('t.get');

test.each([
  '{"$date":{}}',
  '{"$bigint":"x"}',
  '{"$map":[1]}',
  '{"$set":1}',
  '{"$new":[]}',
  '{"$object":null}',
])('the answer %s is a TransportError', async (body) => {
  await expect(answering(body)).rejects.toMatchObject({ code: 'TransportError' });
});

test('no answer pollutes a prototype', async () => {
  const result = await answering(
    '{"$object":{"__proto__":{"$object":{"admin":1}},"constructor":{"prototype":{"admin":1}}}}',
  );
  expect([Object.getPrototypeOf(result), result.admin, {}.admin]).toEqual([
    Object.prototype,
    undefined,
    undefined,
  ]);
});

test('plain JSON, as a server of 0.1.0 gives, is not read for tags', async () => {
  expect(await answering('{"$date":5}', 'application/json')).toEqual({ $date: 5 });
});
