import express from 'express';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler, createListener } from 'mcbain/http';
import { path, unsafeCode } from 'mcbain/schemas';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf, echo } from '../../support/apis.js';
import api from '../../support/served-api.js';
import { listening, served } from '../../support/servers.js';

test('code is never served, and files only on request', () => {
  const files = apiOf(echo({ where: v.array(v.object({ file: path() })) }));
  expect(() => createHandler(files)).toThrow(/t\.m.*where.*allowFilesystem/);
  expect(createHandler(files, { allowFilesystem: true })).toBeTypeOf('function');
  expect(() =>
    createHandler(apiOf(echo({ code: unsafeCode() })), { allowFilesystem: true }),
  ).toThrow('unsafeCode()');
});

test.each([
  [{ cros: [] }, 'Did you mean cors?'],
  [{ cors: ['https://a.test/'] }, 'is no origin'],
  [{ limits: { body: '1mb' } }, 'limits.body must be a whole number'],
  [{ port: '80' }, 'port must be a whole number'],
])('%j is refused', async (options, message) => {
  await expect(served(api, options)).rejects.toThrow(message);
});

test('a body that express.json() has read still arrives', async () => {
  const url = await listening(express().use(express.json()).use(createListener(api)));
  expect(await createClient(url).call('math.add', { one: 1, two: 4 })).toBe(5);
});

test('a separator of any kind gives a path of slashes', async () => {
  const url = await served(
    apiOf(
      provide('m').callback(() => 1),
      { separator: '__' },
    ),
    { basePath: 'v1/' },
  );
  expect(await createClient(url, { separator: '__' }).call('t__m')).toBe(1);
  expect((await fetch(`${url}/t/m`, { method: 'POST' })).url).toMatch(/\d\/v1\/t\/m$/);
});
