import { describe, expect, test, vi } from 'vitest';
import { BIN, mcbain, node, projectWith, start } from '../support/projects.js';

// The interval stands for a pool: until it is closed, the process cannot exit by itself.
const cwd = projectWith({
  'main.js': `import { runCli } from 'mcbain/cli';
    import api from './app.js';
    await runCli(api);`,
  'app.js': `import { once } from 'node:events';
    import { createApi, provide, topic } from 'mcbain';
    const wait = async (_, { signal }) => { console.error('ready'); await once(signal, 'abort'); signal.throwIfAborted(); };
    const quick = [
      provide('who').example({ params: {}, result: 'pool ada' }).example({ params: {} })
        .callback((_, { context, headers }) => context.db + ' ' + headers.get('x-user')),
    ];
    const slow = [
      provide('wait').example({ params: {} }).example({ params: {} }).callback(wait),
      provide('deaf').callback(async () => { console.error('ready'); await new Promise(() => {}); }),
      provide('spin').callback(() => { console.error('ready'); for (;;); }),
    ];
    export default createApi({
      name: 'App',
      topics: { Quick: topic({ methods: quick }), Slow: topic({ methods: slow }) },
      observers: [{ end: ({ transport }) => process.env.OBSERVE && console.error(transport) }],
      async setup({ env, onClose }) {
        const pool = setInterval(() => {}, 1000);
        onClose(async () => {
          clearInterval(pool);
          console.error('closed');
          if (env.FAIL === 'close') throw new Error('stuck');
        });
        if (env.FAIL === 'setup') throw new Error('no database');
        if (env.SLOW) { const told = once(process, 'SIGTERM'); console.error('ready'); await told; }
        return { db: 'pool' };
      },
    });`,
});
const HEADER = ['--header', 'X-User: ada'];

describe.each([
  ['a program', ['main.js', 'quick.who', ...HEADER], 'pool ada\n', 'cli\n'],
  ['mcbain call', [BIN, 'call', ...HEADER, 'App', 'quick.who'], 'pool ada\n', 'cli\n'],
  ['mcbain test', [BIN, 'test', 'App.Quick', ...HEADER], '2 passed\n', 'test\ntest\n'],
])('%s', (_, args, stdout, heard) => {
  test('gets the context and the header, closes, and exits', async () => {
    expect(await node(args, { cwd, env: { OBSERVE: '1' } })).toEqual({
      code: 0,
      stdout: expect.stringContaining(stdout),
      stderr: `${heard}closed\n`,
    });
  });

  test.each([
    ['setup', 'The setup of App failed: no database'],
    ['close', 'Closing App failed: stuck'],
  ])('reports a failing %s once', async (FAIL, message) => {
    expect(await node(args, { cwd, env: { FAIL } })).toMatchObject({
      code: 200,
      stderr: `closed\nERROR 500: ${message}\n`,
    });
  });
});

test.each([
  ['SIGINT', 'main.js slow.wait', 130, {}],
  ['SIGTERM', 'main.js slow.wait', 143, {}],
  ['SIGTERM', 'main.js slow.deaf', 143, {}],
  ['SIGINT', 'main.js slow.spin', 130, {}],
  ['SIGTERM', 'main.js slow.spin', 143, { SLOW: '1' }],
  ['SIGHUP', 'mcbain call App slow.wait', 129, {}],
  ['SIGTERM', 'mcbain test App.Slow', 143, {}],
  ['SIGTERM', 'mcbain serve App --port 0', 0, { SLOW: '1' }],
])('%s closes `%s`, which exits with %i (%j)', async (signal, line, code, env) => {
  const args = line.split(' ').map((word) => (word === 'mcbain' ? BIN : word));
  const { child, output, done } = start(process.execPath, args, { cwd, env });
  await vi.waitUntil(() => output.stderr, 20_000);
  child.kill(signal);
  expect(await done).toMatchObject({ code, stderr: 'ready\nclosed\n' });
});

test('a failing setup stops mcbain serve before it listens', async () => {
  expect(await mcbain(['serve', 'App', '--port', '0'], { cwd, env: { FAIL: 'setup' } })).toEqual({
    code: 200,
    stdout: '',
    stderr: 'closed\nERROR 500: The setup of App failed: no database\n',
  });
});

test('a manual does not run setup', async () => {
  expect(await mcbain(['describe', 'App'], { cwd })).toMatchObject({ code: 0, stderr: '' });
});
