import { provide } from 'mcbain';
import { expect, test } from 'vitest';
import { cli, mcbainInProcess } from '../../support/cli.js';

const list = provide('list').callback(() => [{ name: 'a', size: 10 }]);
const RUNS = [['--help'], ['--format', 'text-pretty'], ['--bad']];

/** What help, a table and an error print. */
const shown = (theme, env = {}) =>
  Promise.all(
    RUNS.map(async (argv) => {
      const { stdout, stderr } = await cli(list, argv, {
        theme,
        env: { FORCE_COLOR: '1', ...env },
      });
      return stdout + stderr;
    }),
  );

test('without a theme, only help has colour', async () => {
  expect((await shown()).map((text) => text.includes('\x1b'))).toEqual([true, false, false]);
});

test.each([
  ['dark', 96, 91],
  ['light', 34, 31],
])('%s colours help, tables and errors', async (theme, name, error) => {
  const [help, table, failure] = await shown(theme);
  expect(help).toContain(`\x1b[${name}m--help`);
  expect(table).toBe(`\x1b[${name}m\x1b[1mname  size\x1b[22m\x1b[39m\na       10\n`);
  expect(failure).toBe(`\x1b[1m\x1b[${error}mERROR 400:\x1b[39m\x1b[22m Unknown option --bad.\n`);
});

test('plain, NO_COLOR and a pipe have no colour', async () => {
  expect((await shown('plain')).join()).not.toContain('\x1b');
  expect((await shown('dark', { MCBAIN_THEME: ' Plain ' })).join()).not.toContain('\x1b');
  expect((await shown('dark', { FORCE_COLOR: undefined })).join()).not.toContain('\x1b');
  const chunks = [];
  const stdout = { isTTY: true, on() {}, write: (chunk, done) => done(void chunks.push(chunk)) };
  await cli(list, [], { theme: 'dark', stdout, env: { NO_COLOR: '1', MCBAIN_THEME: 'light' } });
  expect(chunks.join('')).toBe('name  size\na       10\n');
});

test('a style is words or a function, in the option or the variable', async () => {
  const [help, , failure] = await shown(
    { name: 'underline #ff8700', error: (text) => `<${text}>` },
    { COLORTERM: 'truecolor' },
  );
  expect(help).toContain('\x1b[4m\x1b[38;2;255;135;0m--help');
  expect(failure).toMatch(/^<ERROR 400:> Unknown/);
  expect((await shown('dark', { MCBAIN_THEME: 'Name = GREEN, heading=' }))[1]).toContain(
    '\x1b[32mname',
  );
});

test('the mcbain command follows the variable', async () => {
  const env = { FORCE_COLOR: '1', MCBAIN_THEME: 'light' };
  expect((await mcbainInProcess(['--help'], { env })).stdout).toContain('\x1b[34mdescribe');
  expect((await mcbainInProcess(['nope'], { env })).stderr).toContain('\x1b[31mERROR 400:');
});

test("a mistake in the program's theme is an error, and in the user's a warning", async () => {
  await expect(shown('drak')).rejects.toThrow('there is no theme drak. Did you mean dark?');
  await expect(shown({ title: 'red' })).rejects.toThrow('there is no role title.');
  await expect(shown({ name: 'bold rde' })).rejects.toThrow('there is no style rde.');
  expect((await shown(undefined, { MCBAIN_THEME: 'sepia' }))[1]).toBe(
    'name  size\na       10\nwarn: MCBAIN_THEME: there is no theme sepia. Use dark, light, plain.\n',
  );
});
