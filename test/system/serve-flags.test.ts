import { expect, test, vi } from 'vitest';
import { afterFile } from '../support/clean-up.js';
import { BIN, mcbain, projectWith, start } from '../support/projects.js';
import { raw, serverProcess } from '../support/servers.js';

const cwd = projectWith({
  'app.js': `import { createApi, provide, topic } from 'mcbain';
    const inner = provide('inner').callback(() => 1);
    const outer = provide('outer').callback((_, { call }) => call(inner));
    const crash = provide('crash').param('text', 'string').param('key', 'string', { secret: true })
      .callback(({ text, key }) => { throw new TypeError(text + key); });
    export default createApi({ name: 'App', topics: { T: topic({ methods: [inner, outer, crash] }) } });`,
});
const SERVE = [BIN, 'serve', 'App', '--port', '0'];
const text = 'a\nb\u001b[2J\u009b\u202e';
const body = JSON.stringify({ text, key: 'hunter2' });

test('--log also prints the calls over MCP and JSON-RPC', async () => {
  const { url, child, done } = await serverProcess([...SERVE, '--log', '--mcp', '--json-rpc'], {
    cwd,
  });
  const headers = { accept: 'application/json, text/event-stream' };
  const message = (method, params) => JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  await raw(`${url}/mcp`, { headers, body: message('tools/call', { name: 't_outer' }) });
  await raw(`${url}/rpc.json`, { body: message('t.outer') });
  child.kill('SIGTERM');
  const [, ...lines] = (await done).stdout.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).method)).toEqual(['t.outer', 't.outer']);
});

test('--log prints a JSON object for each call over HTTP', async () => {
  const { url, child, done } = await serverProcess([...SERVE, '--log'], { cwd });
  await raw(`${url}/t/outer`);
  await raw(`${url}/health.json`, { method: 'GET' });
  await raw(`${url}/t/crash`, { body });
  await raw(`${url}/t/nope`);
  child.kill('SIGTERM');
  const [, ...lines] = (await done).stdout.trimEnd().split('\n');
  const usual = {
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    id: expect.stringMatching(/^[\da-f-]{36}$/),
    ms: expect.any(Number),
  };
  expect(lines.join('')).toMatch(/^[ -~]+$/);
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { ...usual, method: 't.outer', status: 200 },
    {
      ...usual,
      method: 't.crash',
      status: 500,
      error: { code: 'TypeError', message: `${text}***` },
    },
    {
      ...usual,
      method: 't.nope',
      status: 404,
      error: expect.objectContaining({ code: 'NotFound' }),
    },
  ]);
});

test('--log is readable on a terminal', async () => {
  const command = `exec node ${SERVE.join(' ')} --log 2>/dev/null`;
  const { child, output, done } = start('script', ['-qec', command, '/dev/null'], {
    cwd,
    input: null,
  });
  afterFile(() => child.kill());
  await vi.waitUntil(() => output.stdout.includes('\n'), 30_000);
  await raw(`${output.stdout.trim()}/t/crash`, { body });
  child.stdin.write('\x03');
  expect((await done).stdout).toMatch(
    /\d\d:\d\d:\d\d {2}500 {2}t\.crash {2}[\d.]+ ms {2}TypeError: a\\nb\\u001b\[2J\\u009b\\u202e\*{3}\r\n/,
  );
});

test('--base-path and --keep-alive-timeout', async () => {
  const flags = ['--base-path', '/api', '--keep-alive-timeout', '123000'];
  const { url } = await serverProcess([...SERVE, ...flags], { cwd });
  expect(url).toMatch(/:\d+\/api$/);
  expect(await raw(`${url}/t/inner`, { headers: { connection: 'keep-alive' } })).toMatchObject({
    text: '1',
    headers: { 'keep-alive': 'timeout=123' },
  });
});

test.each([
  ['--port 0 --keep-alive-timeout 75s', '--keep-alive-timeout must be a number of milliseconds'],
  ['--port 0 --base-path /api?v=1', '--base-path must be only a path'],
  ['--socket a.sock --base-path /api', '--socket goes without --base-path'],
  ['--port 0 --deadline 5', '--deadline is for a gateway'],
  ['--watch --port x', '--port must be a number'],
])('%s is refused', async (flags, message) => {
  expect(await mcbain(['serve', 'App', ...flags.split(' ')], { cwd })).toMatchObject({
    code: 100,
    stderr: expect.stringContaining(message),
  });
});
