import { expect, test } from 'vitest';
import { BIN, mcbain, projectWith, shell } from '../support/projects.js';
import { onTerminal } from '../support/terminal.js';

test.concurrent('long output arrives whole through a slow pipe, and ends quietly in a closed one', async () => {
  const cwd = projectWith({
    'big.js': `import { createApi, provide, topic } from 'mcbain';
      const methods = Array.from({ length: 5000 }, (_, i) => provide('m' + i).description('x'.repeat(200)).callback(() => {}));
      export default createApi({ name: 'Big', topics: { T: topic({ methods }) } });`,
  });
  const slow = await shell(`node ${BIN} describe Big.T | (sleep 0.5; grep -c Parameters)`, { cwd });
  expect(slow.stdout).toBe('5000\n');
  expect(await shell(`node ${BIN} describe Big.T | head -1`, { cwd })).toEqual({
    code: 0,
    stdout: 'Big.T\n',
    stderr: '',
  });
});

test.concurrent('colour and wrapping follow the terminal and the environment', async () => {
  const command = `node ${BIN} describe MyAPI.Math`;
  expect((await onTerminal(command)).stdout).toContain('\x1b[1mMyAPI.Math');
  expect((await shell(command, { env: { FORCE_COLOR: '1' } })).stdout).toContain('\x1b[1m');
  const { stdout } = await onTerminal(command, { columns: 40, env: { NO_COLOR: '1' } });
  expect(stdout).toContain('    Description: Receives two integers,\r\n      returns their sum.');
});

test.concurrent('only what is longer than the terminal is paged', async () => {
  const shown = async (rows) =>
    (
      await onTerminal(`node ${BIN} describe MyAPI.Math`, {
        rows,
        env: { PAGER: 'sed s/^/paged:/' },
      })
    ).stdout;
  expect([await shown(5), await shown(50)].map((text) => text.includes('paged:'))).toEqual([
    true,
    false,
  ]);
});

test.concurrent('the command in the manual, and in help, runs in a shell', async () => {
  for (const args of [
    ['describe', 'MyAPI.Orders'],
    ['call', 'MyAPI', 'orders.quote', '--help'],
  ]) {
    const [, command] = /\$ mcbain (.*)/.exec((await mcbain(args)).stdout);
    expect((await shell(`node ${BIN} ${command}`)).stdout).toBe('900\n');
  }
});
