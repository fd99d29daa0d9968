import { createApi, provide, topic } from 'mcbain';
import { expect, test } from 'vitest';
import myApi from '../../../examples/my-api/index.js';
import { apiOf } from '../../support/apis.js';
import { cli } from '../../support/cli.js';

const out = async (argv, options) => (await cli(myApi, argv, options)).stdout;
const failing = (callback) =>
  apiOf([
    provide('m')
      .param('key', { string: true }, { secret: true })
      .throws('Full', { status: 409, description: 'No room.', data: 'integer' })
      .callback(callback),
    provide('other')
      .param('n', 'integer')
      .callback(() => 1),
  ]);

test('a method is named by words, with dots, or with the separator', async () => {
  for (const name of [
    ['math', 'add'],
    ['math.add'],
    ['Math.add'],
    ['--format=text', 'math', '--quiet', 'add'],
  ]) {
    expect(await out([...name, '--one', '1', '--two', '4'])).toBe('5\n');
  }
  const api = createApi({
    name: 'S',
    separator: '/',
    topics: { a: topic({ methods: [provide('sayHi').callback(() => 'hi')] }) },
  });
  expect((await cli(api, ['a/say-hi'])).stdout).toBe('hi\n');
});

test('a missing or wrong subcommand', async () => {
  expect(await cli(myApi, ['math', 'ad'])).toMatchObject({
    code: 104,
    stderr: 'ERROR 404: Topic math does not provide a method named ad. Did you mean add?\n',
  });
  expect(await cli(myApi, ['math'])).toMatchObject({
    code: 100,
    stderr: expect.stringMatching(/Name a subcommand of prog math:\n {2}add /),
  });
});

test('default, preset and hidden subcommands', async () => {
  const options = {
    defaultSubcommand: 'inc',
    subcommands: {
      inc: { method: 'math.add', params: { two: 1 }, summary: 'Adds one.' },
      orders: { hidden: true },
      'math.add': { hidden: true },
    },
  };
  expect(await out(['--one', '2'], options)).toBe('3\n');
  expect(await out(['inc', '--one', '2', '--two', '5'], options)).toBe('7\n');
  expect(await out(['math', 'add', '--one=1', '--two=1'], options)).toBe('2\n');
  expect(await out(['--subcommands'], options)).toBe('inc  Adds one. (default)\n');
  expect(await out(['inc', '-?'], options)).toContain('(integer, preset to 1)');
  await expect(cli(myApi, [], { method: 'math.ad' })).rejects.toThrow(
    'there is no method math.ad. Did you mean math.add?',
  );
});

test('common options can be added, renamed and removed', async () => {
  const api = apiOf(
    provide('m')
      .param('json', { boolean: true })
      .callback((params, call) => [params.json, call.context.user]),
  );
  const options = {
    method: 't.m',
    commonOptions: { json: false, format: { name: 'as' }, user: { value: 'name', aliases: ['u'] } },
    context: ({ options }) => ({ user: options.user }),
  };
  expect((await cli(api, ['--json', '-u', 'ida', '--as', 'json'], options)).stdout).toBe(
    '[200,"OK",[true,"ida"]]\n',
  );
  expect((await cli(api, ['--format', 'json'], options)).code).toBe(100);
});

test('hooks run in order, and may replace what they are given', async () => {
  const seen = [];
  const hooks = {
    beforeParse: (argv) => ['math.add', ...argv],
    afterParse: async (params) => ({ ...params, two: 10 }),
    beforeOutput: (result, { method }) => `${method} ${result}`,
    afterOutput: (result) => seen.push(result),
  };
  expect(await out(['--one', '1'], { hooks })).toBe('math.add 11\n');
  expect(seen).toEqual(['math.add 11']);
});

test('help overrides a mistake, at each level', async () => {
  expect(await out(['-h'])).toMatch(
    /^Usage: prog <subcommand> \[options\]\n.*Subcommands:\n {2}math add /s,
  );
  expect(await out(['math', '--help'])).toMatch(/^Usage: prog math <subcommand>/);
  expect(await out(['math', 'add', '--bad', '--help'])).toMatch(
    /^Usage: prog math add --one <integer> --two <integer> \[options\]/,
  );
  expect(await out(['--version'], { version: '2.0' })).toBe('prog 2.0\n');
});

test('a method has its own default format', async () => {
  const api = apiOf(
    provide('m')
      .format('csv')
      .callback(() => [{ a: 1, b: 2 }]),
  );
  expect((await cli(api, ['t.m'])).stdout).toMatch(/^a,b\r?\n1,2/);
  expect((await cli(api, ['t.m', '--format=text'])).stdout).toBe('1\t2\n');
});

test('under --json an error is an envelope, also for a mistake in the words', async () => {
  const { code, stdout } = await cli(myApi, ['math.add', '--one=1', '--json']);
  expect([code, JSON.parse(stdout)]).toMatchObject([
    100,
    [400, 'Parameters failed validation', null, { rejects: { two: ['required(1)'] } }],
  ]);
  expect(JSON.parse(await out(['math.add', '--tow=1', '--json']))[0]).toBe(400);
});

test.each([
  [(_, call) => call.fail('Full', 3), 109, 'ERROR 409: No room.\n  3\n'],
  [() => JSON.parse('{'), 200, expect.stringMatching(/^ERROR 500: [^\n]*JSON[^\n]*\n$/)],
  [(_, call) => call.call('t.other'), 200, 'ERROR 500: Parameters failed validation\n'],
  [(_, call) => call.setExitCode(3), 3, ''],
  [
    () => Promise.reject(Object.assign(new Error('lost'), { code: 'EPIPE' })),
    200,
    'ERROR 500: lost\n',
  ],
])('exit code %#', async (callback, code, stderr) => {
  expect(await cli(failing(callback), ['t.m'])).toEqual({ code, stdout: '', stderr });
});

test('a secret is kept out of logs, errors and stack traces', async () => {
  const api = failing(({ key }, call) => {
    call.log.info(`using ${key}`);
    throw new Error(`refused ${key}`);
  });
  const { stderr } = await cli(api, ['t.m', '--key', 'hunter2', '--debug']);
  expect(stderr).toMatch(
    /^info: using \*\*\*\nERROR 500: refused \*\*\*\nError: refused \*\*\*\n +at /,
  );
  for (const argv of [
    ['--key-json', 'hunter2'],
    ['--kye=hunter2'],
    ['hunter2'],
    ['--key=hunter2', '--json'],
  ]) {
    expect(JSON.stringify(await cli(api, ['t.m', ...argv]))).not.toContain('hunter2');
  }
});

test('a dry run of a method that does not support one is refused', async () => {
  expect(
    await cli(
      failing(() => 'ran'),
      ['t.m', '--dry-run'],
    ),
  ).toMatchObject({ code: 100, stdout: '' });
});

test('a relation names options', async () => {
  const api = apiOf(
    provide('m')
      .param('byId', {})
      .param('byName', {})
      .exclusive('byId', 'byName')
      .callback(() => 1),
  );
  expect((await cli(api, ['t.m', '--by-id=1', '--by-name=a'])).stderr).toContain(
    'give at most one of --by-id, --by-name',
  );
});

test('digits are neither rounded nor taken for a moment in 1970', async () => {
  const api = apiOf(
    provide('m')
      .param('any', {})
      .param('when', { date: true })
      .callback(({ any }) => any.id),
  );
  for (const flag of ['--any-json', '--any-yaml']) {
    expect((await cli(api, ['t.m', flag, '{"id": 12345678901234567890}'])).stdout).toBe(
      '12345678901234567890\n',
    );
  }
  for (const when of ['2025', '202403'])
    expect((await cli(api, ['t.m', '--when', when])).stderr).toContain('must be a date');
});
