import { existsSync, statSync } from 'node:fs';
import { createClient } from 'mcbain/client';
import { expect, test, vi } from 'vitest';
import { BIN, mcbain, projectWith, ROOT } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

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
