import { createApi, provide, topic } from 'mcbain';
import { path } from 'mcbain/schemas';
import { expect, test } from 'vitest';
import { apiOf } from '../../../../support/apis.js';
import { cli } from '../../../../support/cli.js';
import { folderWith } from '../../../../support/projects.js';

const brew = provide('brew')
  .param('tea', 'string', { position: 0 })
  .param('cups', { integer: true, default: 1 })
  .param('withMilk', { boolean: true })
  .param('spices', { values: 'string' })
  .callback((params) => params);
const boil = provide('boil')
  .param('litres', { number: true })
  .callback((params) => params);
const api = createApi({ name: 'Tea', topics: { Pot: topic({ methods: [brew, boil] }) } });

async function outcome(files, argv = [], env = {}) {
  const cwd = folderWith(files);
  const words = ['pot', 'brew', '--json', '--naked-res', ...argv];
  const { code, stdout, stderr } = await cli(api, words, { cwd, env: { HOME: cwd, ...env } });
  return code === 0 ? JSON.parse(stdout) : stderr.replaceAll(cwd, '~').trim();
}

test('precedence is default, config, the variable, argv; and a higher source replaces an array', async () => {
  const files = {
    'prog.conf': 'tea=green\ncups=2\nspices=a\nspices=b\nlitres=3',
    '.config/prog.conf': 'cups=3',
  };
  expect(await outcome(files)).toEqual({ tea: 'green', cups: 3, spices: ['a', 'b'] });
  const env = { PROG_OPT: `--cups 4 --spices 'c d'` };
  expect(await outcome(files, [], env)).toEqual({ tea: 'green', cups: 4, spices: ['c d'] });
  expect(await outcome(files, ['mint', '--cups=5', '--spices=e'], env)).toEqual({
    tea: 'mint',
    cups: 5,
    spices: ['e'],
  });
  expect(await outcome(files, ['mint', '--no-config'])).toEqual({ tea: 'mint', cups: 1 });
  expect(await outcome({ ...files, own: 'tea=own' }, ['--config-path', 'own'])).toEqual({
    tea: 'own',
    cups: 1,
  });
});

test('the most specific section wins, wherever it stands', async () => {
  const files = {
    'prog.conf': `tea=top
[subcommand=pot.brew profile=big]
cups=9
[profile=big]
cups=8
tea=big
[profile=small subcommand=pot brew]
cups=0
[subcommand=pot.brew]
tea=own
[subcommand=pot.boil]
litres=1`,
  };
  expect(await outcome(files)).toEqual({ tea: 'own', cups: 1 });
  expect(await outcome(files, ['--config-profile', 'big'])).toEqual({ tea: 'big', cups: 9 });
  expect(await outcome(files, [], { PROG_OPT: '--config-profile=small' })).toEqual({
    tea: 'own',
    cups: 0,
  });
});

test.each(['utf8', 'utf16le'])('a file saved on Windows as %s reads as meant', async (encoding) => {
  const text =
    '\ufeff; mine\r\n\r\n[ Subcommand = pot.brew ]\r\n Tea = "earl grey" # best\r\nWITH_MILK = Yes\r\nspices = ["a", "b"]\r\n';
  expect(await outcome({ 'prog.conf': Buffer.from(text, encoding) })).toEqual({
    tea: 'earl grey',
    cups: 1,
    withMilk: true,
    spices: ['a', 'b'],
  });
});

test('a common option can be set', async () => {
  const HOME = folderWith({ 'prog.conf': 'format = CSV' });
  expect((await cli(api, ['pot.brew', 'x'], { env: { HOME } })).stdout).toMatch(/^tea,cups\r?\n/);
});

test.each([
  ['tea=a\n\ncpus=2', [], '~/prog.conf:3: the program has no option cpus. Did you mean cups?'],
  ['[subcommand=pot.boil]\ncups=2', [], '~/prog.conf:2: pot.boil has no option cups.'],
  ['tea=a\ncups=many', [], '~/prog.conf:2: cups: must be an integer'],
  ['format=xml', [], '~/prog.conf:1: format must be one of'],
  ['help', [], '~/prog.conf:1: help cannot be set in a config file.'],
  ['\n[pot]', [], '~/prog.conf:2: a section must be'],
  [
    '[subcommand=pot.brwe]',
    [],
    '~/prog.conf:1: there is no subcommand pot.brwe. Did you mean pot.brew?',
  ],
  [
    '\n[profile=big]',
    ['--config-profile=bog'],
    'Did you mean big? The profiles are:\n  ~/prog.conf:2: big',
  ],
  ['', ['--config-path=gone'], 'Cannot read ~/gone: no such file or directory.'],
])('%j is reported', async (text, argv, message) => {
  expect(await outcome({ 'prog.conf': text }, argv)).toContain(message);
});

test('a mistake in the variable names it', async () => {
  expect(await outcome({}, ['x'], { PROG_OPT: '--cpus 1' })).toContain(
    'PROG_OPT: Unknown option --cpus.',
  );
  expect(await outcome({}, ['x'], { PROG_OPT: '--tea "a' })).toContain(
    'PROG_OPT has a " that is never closed.',
  );
});

test("a flag from config can be turned off, and a method's section serves its presets", async () => {
  const HOME = folderWith({ 'prog.conf': 'json\n[subcommand=pot.brew]\ncups = 2' });
  const subcommands = { green: { method: 'pot.brew', params: { tea: 'green' } } };
  expect((await cli(api, ['green', '--no-json'], { env: { HOME }, subcommands })).stdout).toBe(
    'tea\tgreen\ncups\t2\n',
  );
});

test('~/ is the home folder in a path, and nowhere else', async () => {
  const HOME = folderWith({ 'own.conf': 'files = ~/own.conf', note: 'hi' });
  const method = provide('m')
    .param('files', { values: path({ isFile: true }) })
    .param('text', 'string')
    .param('body', 'string', { source: 'file' })
    .callback((params) => params);
  const { stdout } = await cli(
    apiOf(method),
    ['t.m', '--config-path=~/own.conf', '--text=~/a', '--body=~/note', '--json'],
    { env: { HOME } },
  );
  expect(JSON.parse(stdout)[2]).toEqual({ files: [`${HOME}/own.conf`], text: '~/a', body: 'hi' });
});

test('the section of a subcommand does not reach others that call the same method', async () => {
  const HOME = folderWith({
    'prog.conf': '[subcommand=pot.brew]\ntea = green\n[subcommand=party]\ncups = 9',
  });
  const subcommands = { party: { method: 'pot.brew' }, alone: { method: 'pot.brew' } };
  const run = async (name) =>
    JSON.parse(
      (await cli(api, [name, '--json', '--naked-res'], { subcommands, env: { HOME } })).stdout,
    );
  expect([await run('party'), await run('alone'), await run('pot.brew')]).toEqual([
    { tea: 'green', cups: 9 },
    { tea: 'green', cups: 1 },
    { tea: 'green', cups: 1 },
  ]);
});
