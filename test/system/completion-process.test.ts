import { existsSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, run } from '../support/projects.js';
import { serverProcess } from '../support/servers.js';
import { teaProject } from '../support/tea.js';

const at = (COMP_LINE) => ({ COMP_LINE, COMP_POINT: String(COMP_LINE.length) });
const { cwd, env } = teaProject({ completionServer: 'unix:tea.sock' });
const tea = (line) => run('tea', [], { cwd, env: { ...env, ...at(`tea ${line}`) } });

test.concurrent.each(['never', 'spins', 'throws'])(
  'a completer that %s gives nothing',
  async (name) => {
    expect(await tea(`pot spill --${name} `)).toEqual({ code: 0, stdout: '', stderr: '' });
  },
);

test.concurrent('a completer that spins in a nested call with middleware gives nothing', async () => {
  expect(await tea('pot spill --nested ')).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('a slow program asks its server, and loads itself when that is down', async () => {
  const server = await serverProcess(
    [BIN, 'serve', 'TeaShop', '--socket=tea.sock', '--allow-filesystem'],
    { cwd },
  );
  rmSync(`${cwd}/started`);
  const outcome = async () => [
    (await tea('pot brew black --side ')).stdout,
    existsSync(`${cwd}/started`),
  ];
  expect(await outcome()).toEqual(['black-cake\n', false]);
  server.child.kill('SIGKILL');
  await server.done;
  expect(await outcome()).toEqual(['black-cake\n', true]);
});
