import { createClient, TransportError } from 'mcbain/client';
import { afterEach, expect, test, vi } from 'vitest';

const answer = (status, type, body) => () =>
  new Response(body, { status, headers: { 'content-type': type } });
const SOUND = { name: 'BadRequest', code: 'BadRequest', detail: 'no', status: 400 };
const problem = (fields, status = 400) =>
  answer(status, 'application/problem+json', JSON.stringify({ ...SOUND, ...fields }));
const lines = (body) => answer(200, 'application/jsonl', body);

async function readAll(fetch, seen = []) {
  const result = await createClient('/', { fetch }).call('t.m');
  if (!result?.[Symbol.asyncIterator]) return result;
  for await (const item of result) seen.push(item);
  return seen;
}

afterEach(() => vi.unstubAllGlobals());

test.each([
  problem({ code: 5 }),
  problem({ detail: { toString: 1 } }),
  problem({ issues: 'many' }),
  problem({ issues: [null] }),
  problem({ rejects: [] }),
  problem({ suggestion: 1 }),
  problem({}, 200),
  answer(400, 'application/problem+json', 'null'),
  answer(200, 'application/json', Buffer.from('"\xff"', 'latin1')),
  lines('{"$error":null}\n'),
  lines('{"$error":"boom","$end":true}\n'),
  lines(`${JSON.stringify({ $error: { ...SOUND, status: '400' } })}\n`),
  lines('{"$end":"no"}\n'),
  lines('{"$other":1}\n'),
  lines('null\n'),
  () => undefined,
  () => ({ status: 200 }),
  () => ({ status: 200, headers: lines('')().headers, text: async () => 5 }),
  () => Promise.reject(Object.create(null)),
  () => {
    throw null;
  },
])('malformed answer %# is a TransportError', async (fetch) => {
  await expect(readAll(fetch)).rejects.toBeInstanceOf(TransportError);
});

test('a line that was cut is not an item', async () => {
  const seen = [];
  await expect(readAll(lines('null\n12'), seen)).rejects.toThrow('cut short');
  expect(seen).toEqual([null]);
});

test('a media type is read in any letter case', async () => {
  expect(await readAll(answer(200, 'Application/JSON ; charset=UTF-8', '5'))).toBe(5);
});

const bare = (status, type, text) => async () => ({
  status,
  headers: { get: (name) => (name === 'content-type' ? type : null) },
  text: async () => text,
});

test('results, streams and errors need no body stream or TextDecoder', async () => {
  vi.stubGlobal('TextDecoder', undefined);
  expect(await readAll(bare(200, 'application/json', '"ö"'))).toBe('ö');
  expect(await readAll(bare(200, 'application/jsonl', '1\n2\n{"$end":true}\n'))).toEqual([1, 2]);
  await expect(
    readAll(bare(400, 'application/problem+json', JSON.stringify(SOUND))),
  ).rejects.toMatchObject({ code: 'BadRequest' });
});

test('a signal needs no reason or throwIfAborted', async () => {
  const signal = Object.assign(new EventTarget(), { aborted: false });
  const fetch = (_, init) =>
    new Promise((_, reject) => {
      init.signal.onabort = reject;
      Object.assign(signal, { aborted: true }).dispatchEvent(new Event('abort'));
    });
  const call = () => createClient('/', { fetch }).call('t.m', {}, { signal });
  await expect(call()).rejects.toMatchObject({ name: 'AbortError' });
  await expect(call()).rejects.toMatchObject({ name: 'AbortError' });
});
