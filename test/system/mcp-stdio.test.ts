import { existsSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { CLIENTS, publishOnConduit, strictClient, textOf } from '../support/mcp.js';
import {
  BIN,
  EXAMPLES,
  folderWith,
  mcbain,
  node,
  projectWith,
  projectWithInstall,
  start,
} from '../support/projects.js';
import { serverProcess } from '../support/servers.js';

const NOISY = `
import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApi, provide, topic } from 'mcbain';

const note = (text) => appendFileSync('notes', text + ' ');
const methods = [
  provide('talk').readonly().callback(async (_, call) => {
    console.log('console');
    process.stdout.write('no line break');
    call.progress({ done: 1 });
    await sleep(50);
    return call.headers.get('x-me');
  }),
  provide('shout').callback(() => {
    writeSync(1, 'descriptor');
    execSync('cat; echo program', { stdio: 'inherit' });
  }),
  provide('crash').callback((_, call) => {
    throw new Error('refused ' + call.headers.get('authorization'));
  }),
  provide('release').callback(() => sleep(50).then(() => note('released'))),
  provide('hold').undoable().callback(async (_, call) => {
    await call.onUndo('t.release', {});
    note('held');
    await once(call.signal, 'abort');
  }),
];
export default createApi({
  name: 'Noisy',
  topics: { T: topic({ methods }) },
  setup({ onClose }) {
    console.log('setup');
    onClose(() => note('closed'));
  },
});`;

const FILES = {
  'api.js': NOISY,
  'loud.js': "console.log('loading'); export { default } from './api.js';",
  'main.js': `import { serveMcp } from 'mcbain/mcp'; import api from './api.js';
    await serveMcp(api, { headers: { 'x-me': 'Ann' } });`,
};
const WAYS = {
  command: [BIN, 'mcp', '--api', './loud.js', '--header', 'X-Me: Ann'],
  serveMcp: ['main.js'],
};
const notesIn = (cwd) => (existsSync(`${cwd}/notes`) ? readFileSync(`${cwd}/notes`, 'utf8') : '');
const lineFor = (name) =>
  `${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name } })}\n`;

describe.each(Object.entries(WAYS))('%s', (_, args) => {
  test.each(Object.entries(CLIENTS))('serves %s', async (_, connect) => {
    const cwd = projectWith(FILES);
    const { call, client, seen } = await connect({ args, cwd });
    const progress = [];
    const said = await call('t_talk', {}, { onprogress: (one) => progress.push(one) });
    expect([textOf(said), progress]).toEqual(['Ann', [{ progress: 1 }]]);

    const controller = new AbortController();
    const holding = call('t_hold', {}, { signal: controller.signal }).catch(() => {});
    await expect.poll(() => notesIn(cwd)).toContain('held');
    controller.abort();
    await holding;
    await expect.poll(() => notesIn(cwd)).toMatch(/held released $/);
    expect(seen.errors).toEqual([]);
    expect(seen.stderr).toContain('setup\nconsole\nno line break');
    await client.close();
    await expect.poll(() => notesIn(cwd)).toMatch(/released closed $/);
  });

  test.each(['the end of its input', 'SIGTERM', 'SIGINT'])('rolls back at %s', async (how) => {
    const cwd = projectWith(FILES);
    const { child, done } = start(process.execPath, args, { cwd, input: null });
    child.stdin.write(`not JSON\n\n${lineFor('t_hold')}`);
    await expect.poll(() => notesIn(cwd)).toBe('held ');
    if (how.startsWith('SIG')) child.kill(how);
    else child.stdin.end();
    const { code, stdout } = await done;
    const content = [{ text: 'ServiceUnavailable: The server is shutting down' }];
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ id: 1, result: { content, isError: true } });
    expect(notesIn(cwd)).toBe('held released closed ');
  });
});

test('the command keeps all else off standard output, and credentials out of its log', async () => {
  const args = [...WAYS.command, '--header', 'Authorization: Bearer hunter2hunter2'];
  const input = lineFor('t_shout') + lineFor('t_crash').replace('1', '2');
  const { code, stdout, stderr } = await node(args, { cwd: projectWith(FILES), input });
  const answers = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([code, answers.map(({ id }) => id).sort()]).toEqual([0, [1, 2]]);
  expect(stderr).toMatch(/^loading\nsetup\ndescriptorprogram\nError: refused /);
  expect(stdout + stderr).not.toContain('hunter2');
});

test('a call is rolled back even if the command is killed', async () => {
  const cwd = projectWith(FILES);
  const { child } = start(process.execPath, WAYS.command, { cwd, input: null });
  child.stdin.write(lineFor('t_hold'));
  await expect.poll(() => notesIn(cwd)).toBe('held ');
  child.kill('SIGKILL');
  await expect.poll(() => notesIn(cwd)).toBe('held released closed ');
});

test('a message over the limit ends the command with an error', async () => {
  const input = 'a'.repeat(11 * 2 ** 20);
  const { code, stderr } = await node(WAYS.command, { cwd: projectWith(FILES), input });
  expect([code, stderr]).toEqual([100, expect.stringContaining('A message was over 10 MiB')]);
});

test('the flags choose the tools', async () => {
  const cwd = projectWith(FILES);
  const toolsWith = async (...flags) =>
    Object.keys((await strictClient({ args: [...WAYS.command, ...flags], cwd })).tools);
  expect(await toolsWith('--only', 't.talk, T.hold')).toEqual(['t_talk', 't_hold']);
  expect(await toolsWith('--readonly')).toEqual(['t_talk']);
  expect(await toolsWith('--search', '--limit', 'stream-time=5')).toHaveLength(3);
});

test.each([
  ['MyAPI --only mth', 'Did you mean'],
  ['MyAPI --only math,', '--only must list'],
  ['MyAPI.Math', 'add --only Math'],
  ['MyAPI --limit items', '--limit must be like'],
  ['MyAPI --limit item=5', 'Did you mean items?'],
  ['MyAPI --header token', '--header'],
  ['--api examples/file-tool', '--allow-filesystem'],
])('mcbain mcp %s is refused', async (words, message) => {
  const { code, stdout, stderr } = await mcbain(['mcp', ...words.split(' ')]);
  expect([code > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(message)]);
});

describe('a client publishes on Conduit', () => {
  const API = ['--api', `${EXAMPLES}/conduit`];
  async function publish(api, cwd) {
    const header = (token) => (token ? ['--header', `Authorization: Token ${token}`] : []);
    const open = (token) => strictClient({ args: [BIN, 'mcp', ...api, ...header(token)], cwd });
    const { refused, published } = await publishOnConduit(open, 'ann');
    expect(textOf(refused)).toMatch(/^Unauthorized/);
    expect(published.structuredContent.article.slug).toBe('by-ann');
    return open();
  }

  test('from its module', () => publish(API, folderWith()));

  test('through a bridge to its server', async () => {
    const cwd = folderWith();
    const server = await serverProcess([BIN, 'serve', ...API, '--port', '0'], { cwd });
    const { call } = await publish([server.url], cwd);
    expect(textOf(await call('users_login', { user: {} }))).toContain('- user.email: is required');
    server.child.kill();
    await server.done;
    expect(textOf(await call('tags_list'))).toMatch(/^TransportError: No answer came/);
  });
});

test('without the SDK, using MCP says what to install, and the rest still bundles', async () => {
  const cwd = projectWithInstall({
    ...FILES,
    'package.json': { type: 'module' },
    'http.js': "export { serve } from 'mcbain/http'; export { serveMcp } from 'mcbain/mcp';",
  });
  const bin = 'node_modules/mcbain/dist/bin.js';
  for (const args of [`${bin} mcp ./api.js`, `${bin} serve ./api.js --mcp --port 0`, 'main.js']) {
    const { code, stderr } = await node(args.split(' '), { cwd });
    expect([code > 0, stderr]).toEqual([
      true,
      expect.stringContaining('npm install @modelcontextprotocol/server'),
    ]);
  }
  const options = { bundle: true, platform: 'node', format: 'esm', write: false };
  const { outputFiles } = await build({ ...options, entryPoints: [`${cwd}/http.js`] });
  expect(outputFiles[0].text).toContain('import("@modelcontextprotocol/server")');
});
