import { expect, test } from 'vitest';
import { BIN, mcbain, projectWith } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const PAGE = '<p>app'.repeat(500);
const cwd = projectWith({
  'public/index.html': PAGE,
  'app.js': `import { createApi, provide, topic } from 'mcbain';
    const one = provide('one').route('GET /one').callback(() => 1);
    export default createApi({ name: 'App', topics: { T: topic({ methods: [one] }) } });`,
});
const SERVE = ['serve', 'App', '--port', '0'];

test('mcbain serve takes the flags of a whole site', async () => {
  const flags = '--base-path /api --static public --spa --compress --etag --routes-only'.split(' ');
  const { url, child, done } = await serverProcess([BIN, ...SERVE, ...flags], { cwd });
  const page = await fetch(new URL('/cart', url), {
    headers: { accept: 'text/html', 'accept-encoding': 'br' },
  });
  expect([page.headers.get('content-encoding'), await page.text()]).toEqual(['br', PAGE]);
  const headers = { 'if-none-match': (await fetch(`${url}/one`)).headers.get('etag') };
  expect((await fetch(`${url}/one`, { headers })).status).toBe(304);
  expect((await fetch(`${url}/t/one`)).status).toBe(404);
  child.kill('SIGTERM');
  expect(await done).toMatchObject({ code: 0, stderr: '' });
});

test('without a base path, index.html takes the place of the reference page', async () => {
  const { url, child, done } = await serverProcess([BIN, ...SERVE, '--static', 'public'], { cwd });
  expect(await (await fetch(url)).text()).toBe(PAGE);
  expect((await fetch(`${url}/openapi.json`)).status).toBe(200);
  child.kill('SIGTERM');
  await done;
});

test.each([
  [['--spa'], '--spa needs --static'],
  [['--static', 'nope'], 'must be a folder'],
  [['--static='], '--static'],
  [['--routes-only', '--json-rpc'], 'calls methods by name'],
])('it refuses %j', async (flags, message) => {
  const { code, stdout, stderr } = await mcbain([...SERVE, ...flags], { cwd });
  expect([code > 0, stdout]).toEqual([true, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('    at ');
});
