import { existsSync, statSync } from 'node:fs';
import express from 'express';
import { provide } from 'mcbain';
import { createClient } from 'mcbain/client';
import { createHandler, createListener } from 'mcbain/http';
import { path, unsafeCode } from 'mcbain/schemas';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { apiOf, echo } from '../../support/apis.js';
import { BIN, mcbain, projectWith, ROOT } from '../../support/projects.js';
import api from '../../support/served-api.js';
import { listening, served, serverProcess } from '../../support/servers.js';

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

test('the example signs its callers in', async () => {
  const { url } = await serverProcess(
    [`${ROOT}/node_modules/jiti/lib/jiti-cli.mjs`, 'examples/library/server.ts'],
    { env: { PORT: '0' } },
  );
  expect((await mcbain(['call', url, 'books.borrow', '--id=1'])).code).toBe(101);
  expect(
    (
      await mcbain([
        'call',
        url,
        'books.borrow',
        '--id=1',
        '--header',
        'Authorization: Bearer token-1',
      ])
    ).stdout,
  ).toBe('Middlemarch\n');
});

const cwd = projectWith({
  'main.js': `import { serve } from 'mcbain/http';
    import api from './slow.js';
    console.log((await serve(api, { port: 0, log: console })).url);`,
  'slow.js': `import { createApi, provide, topic } from 'mcbain';
    setInterval(() => {}, 1000);
    const wait = provide('wait').callback(async (_, { log }) => { log.warn('started'); await new Promise((done) => setTimeout(done, 500)); return 'done'; });
    export default createApi({ name: 'Slow', topics: { T: topic({ methods: [wait] }) } });`,
});

test.each([
  ['mcbain serve', [BIN, 'serve', 'Slow', '--port', '0']],
  ['serve()', ['main.js']],
])('%s finishes a call on SIGTERM, then exits', async (_, args) => {
  const { url, child, output, done } = await serverProcess(args, { cwd });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const pending = createClient(url).call('t.wait');
  await vi.waitUntil(() => output.stderr.includes('started'), 10_000);
  child.kill('SIGTERM');
  expect([await pending, (await done).code]).toEqual(['done', 0]);
});

test('a socket is owner-only, is not taken from a live server, and is taken from a dead one', async () => {
  const args = ['serve', 'Slow', '--socket', 'api.sock'];
  const first = await serverProcess([BIN, ...args], { cwd });
  expect(statSync(`${cwd}/api.sock`).mode & 0o777).toBe(0o600);
  expect((await mcbain(args, { cwd })).stderr).toContain('already in use');
  first.child.kill('SIGKILL');
  await first.done;
  const second = await serverProcess([BIN, ...args], { cwd });
  expect((await mcbain(['describe', 'Slow.T', '--api', 'api.sock'], { cwd })).stdout).toBe(
    (await mcbain(['describe', 'Slow.T'], { cwd })).stdout,
  );
  second.child.kill('SIGINT');
  await second.done;
  expect(existsSync(`${cwd}/api.sock`)).toBe(false);
});
