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

const unruly = projectWith({
  'main.js': `import { serve } from 'mcbain/http';
    import api from './unruly.js';
    console.log((await serve(api, { port: 0, log: console, closeTimeout: 100 })).url);`,
  'unruly.js': `import { createApi, provide, topic } from 'mcbain';
    const stray = provide('stray').callback(() => { Promise.reject(new Error('mail is down')); return 1; });
    const stuck = provide('stuck').callback((_, { log }) => new Promise(() => log.warn('started')));
    const reset = provide('reset').param('token', 'string', { secret: true }).route('GET /reset/{token}').callback(() => { throw new Error('db is down'); });
    export default createApi({ name: 'Unruly', topics: { T: topic({ methods: [stray, stuck, reset] }) } });`,
});
const UNRULY = [BIN, 'serve', './unruly.js', '--port', '0'];

test('mcbain serve logs a stray rejection and goes on', async () => {
  const { url, output } = await serverProcess(UNRULY, { cwd: unruly });
  await createClient(url).call('t.stray');
  await vi.waitUntil(() => output.stderr.includes('mail is down'), 10_000);
  expect(await createClient(url).call('t.stray')).toBe(1);
});

test('serve() leaves a stray rejection to its host', async () => {
  const { url, done } = await serverProcess(['main.js'], { cwd: unruly });
  await createClient(url).safeCall('t.stray');
  expect((await done).code).toBe(1);
});

test.each([
  ['mcbain serve', UNRULY],
  ['serve()', ['main.js']],
])(
  '%s says that it cut a call off, and exits with 1',
  async (_, args) => {
    const { url, child, output, done } = await serverProcess(args, { cwd: unruly });
    const pending = createClient(url).safeCall('t.stuck');
    await vi.waitUntil(() => output.stderr.includes('started'), 10_000);
    child.kill('SIGTERM');
    expect([(await pending).error.status, (await done).code]).toEqual([503, 1]);
    expect(output.stderr).toContain('1 call cut off');
  },
  60_000,
);

test('mcbain serve logs the route of a fault, and not a secret in its path', async () => {
  const { url, output } = await serverProcess([...UNRULY, '--base-path', '/api'], { cwd: unruly });
  await fetch(`${new URL(url).origin}/api/reset/hunter2hunter2`);
  await vi.waitUntil(() => output.stderr.includes('db is down'), 10_000);
  expect(output.stderr).toMatch(/^GET \/api\/reset\/\{token\}: /);
  expect(output.stderr).not.toContain('hunter2');
});
