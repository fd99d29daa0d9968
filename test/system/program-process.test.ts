import { existsSync, utimesSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { fileTool } from '../support/file-tool.js';
import { mcbain, projectWith, shell, start } from '../support/projects.js';
import { onTerminal } from '../support/terminal.js';

test('mcbain call', async () => {
  expect(await mcbain(['call', 'MyAPI', 'math.add', '--one', '1', '--two', '4'])).toEqual({
    code: 0,
    stdout: '5\n',
    stderr: '',
  });
  expect(
    (await mcbain(['call', '--api', 'examples/my-api', 'math', 'add', '--one=1', '--two=-4']))
      .stdout,
  ).toBe('-3\n');
  expect((await mcbain(['call', 'MyAPI.Math.add', '--one=1'])).code).toBe(100);
  expect((await mcbain(['call', 'MyAPI', 'math.add', '--help'])).stdout).toMatch(
    /^Usage: mcbain call MyAPI math add /,
  );
});

describe('the file tool', () => {
  const place = fileTool({ 'd/a.txt': 'a', 'd/日本.txt': 'bbb', 'd/.hidden': '' });
  for (const name of ['a', '日本']) utimesSync(`${place.cwd}/d/${name}.txt`, 0, 0);

  test('prints tab-separated rows into a pipe', async () => {
    expect((await shell('file-tool largest d | cut -f1,2', place)).stdout).toBe(
      '日本.txt\t3\na.txt\t1\n',
    );
  });

  test('prints an aligned table on a terminal', async () => {
    const lines = (
      await onTerminal('file-tool files list d', { ...place, env: { ...place.env, NO_COLOR: '1' } })
    ).stdout.split('\r\n');
    expect(lines[0]).toMatch(/^name +size +changed/);
    const column = (name) => lines.find((line) => line.startsWith(name)).indexOf('1970');
    expect(column('a.txt')).toBe(column('日本') + 2);
  });

  test('streams, sets its own exit code, and logs on request', async () => {
    expect(await shell('file-tool files find a.t d', place)).toEqual({
      code: 0,
      stdout: 'd/a.txt\n',
      stderr: '',
    });
    expect(await shell('file-tool files find zzz d --debug', place)).toEqual({
      code: 1,
      stdout: '',
      stderr: 'debug: reading d\n',
    });
  });

  test('logs its progress in a pipe', async () => {
    expect((await shell('file-tool files hash d/*', place)).stderr).toContain('2/2');
    expect((await shell('file-tool files hash d/* --quiet', place)).stderr).toBe('');
  });

  test('changes nothing in a dry run', async () => {
    expect((await shell('file-tool files rename a b d/a.txt --dry-run', place)).stdout).toBe(
      'd/a.txt\td/b.txt\n',
    );
    expect(existsSync(`${place.cwd}/d/a.txt`)).toBe(true);
  });
});

describe('a real process', () => {
  const cwd = projectWith({
    'prog.js': `import { createApi, provide, topic } from 'mcbain';
      import { runCli } from 'mcbain/cli';
      const forever = () => new Promise(() => setInterval(() => {}, 1000));
      const methods = [
        provide('big').callback(() => 'x'.repeat(1e7)),
        provide('count').callback(async function* () { for (let n = 0; ; n++) yield n; }),
        provide('wait').callback(async (_, { signal }) => {
          console.error('ready');
          const timer = setInterval(() => {}, 1000);
          await new Promise((resolve) => signal.addEventListener('abort', resolve));
          clearInterval(timer);
          console.error('cleaned up');
          signal.throwIfAborted();
        }),
        provide('deaf').callback(async () => { console.error('ready'); await forever(); }),
        provide('spin').callback(() => { console.error('ready'); for (;;); }),
        provide('login').param('password', 'string', { secret: true }).callback(({ password }) => password.length),
      ];
      await runCli(createApi({ name: 'P', topics: { t: topic({ methods }) } }));`,
  });

  test('10 MB arrive whole through a slow pipe', async () => {
    expect((await shell('node prog.js t.big | (sleep 0.3; wc -c)', { cwd })).stdout.trim()).toBe(
      '10000001',
    );
  });

  test('| head ends it quietly', async () => {
    expect(await shell('node prog.js t.count | head -2', { cwd })).toEqual({
      code: 0,
      stdout: '0\n1\n',
      stderr: '',
    });
    expect(await shell('node prog.js t.big | head -c1', { cwd })).toEqual({
      code: 0,
      stdout: 'x',
      stderr: '',
    });
  });

  test.each([
    ['wait', 130, 'ready\ncleaned up\n'],
    ['deaf', 130, 'ready\n'],
    ['spin', 'SIGINT', 'ready\n'],
    ['count', 130, ''],
  ])('Ctrl-C ends %s', async (name, code, stderr) => {
    const { child, output, done } = start('node', ['prog.js', `t.${name}`], { cwd });
    await vi.waitUntil(() => output.stdout + output.stderr, 20_000);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ code, stderr });
  });

  test('a missing secret is asked for on a terminal, and rejected in a pipe', async () => {
    const { child, output, done } = start('script', ['-qec', 'node prog.js t.login', '/dev/null'], {
      cwd,
      input: null,
    });
    await vi.waitUntil(() => output.stdout.includes('password'), 20_000);
    child.stdin.write('hunter2\r');
    expect((await done).stdout).toMatch(/^password: \s*7\s*$/);
    expect((await shell('node prog.js t.login', { cwd })).stderr).toContain(
      '--password: is required',
    );
  });
});
