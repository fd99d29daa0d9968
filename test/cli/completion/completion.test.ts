import { MethodError, provide } from 'mcbain';
import { completeFiles } from 'mcbain/complete';
import { moduleNames } from 'mcbain/schemas';
import { expect, test } from 'vitest';
import myApi from '../../../examples/my-api/index.js';
import { apiOf } from '../../support/apis.js';
import { cli } from '../../support/cli.js';
import { folderWith, ROOT } from '../../support/projects.js';
import { raw, served } from '../../support/servers.js';

const at = (COMP_LINE) => ({ COMP_LINE, COMP_POINT: String(COMP_LINE.length) });
const replies = async (api, line, { env, ...options } = {}) =>
  (await cli(api, [], { env: { ...at(`prog ${line}`), ...env }, ...options })).stdout
    .split('\n')
    .slice(0, -1);

test.each([
  ['', {}, ['math', 'orders']],
  ['', { subcommands: { orders: { hidden: true } } }, ['math']],
  ['orders.p', {}, ['orders.place']],
  ['orders place --customer-e', {}, ['--customer-email']],
  ['orders place --shipping=e', {}, ['express']],
  ['--shipping e', { defaultSubcommand: 'orders.place' }, ['express']],
  ['--on', { method: 'math.add' }, ['--one']],
  ['math add --bogus --tw', {}, ['--two']],
  ['nath ', {}, []],
  ['math add -- --o', {}, []],
  ['completion z', {}, ['zsh']],
])('%j with %j', async (line, options, words) => {
  expect(await replies(myApi, line, options)).toEqual(words);
});

test('replies never shorten what was typed, and none holds a control character', async () => {
  const api = apiOf(
    provide('m')
      .param('x', { one_of: ['Abc', 'Abd', 'a\nb', 'a\x1b'] })
      .callback(() => {}),
  );
  expect(await replies(api, 't m -x a')).toEqual(['Abc', 'Abd']);
  expect(await replies(api, 't m -x ab')).toEqual(['Abc', 'Abd', ' ']);
});

test('the cursor is found in bytes or in characters', async () => {
  const line = 'prog math add --one üü --tw --x';
  for (const [LANG, COMP_POINT] of [
    ['C', '29'],
    ['C.UTF-8', '27'],
  ]) {
    expect(
      (await cli(myApi, ['prog', '--tw', 'üü'], { env: { LANG, COMP_LINE: line, COMP_POINT } }))
        .stdout,
    ).toBe('--two\n');
  }
});

test('COMMAND_LINE completes, but does not get in the way of a run', async () => {
  const env = { COMMAND_LINE: 'prog ma' };
  expect((await cli(myApi, [], { env })).stdout).toBe('math\n');
  expect((await cli(myApi, ['math.add', '--one=1', '--two=1'], { env })).stdout).toBe('2\n');
});

test('module names', async () => {
  const api = apiOf(
    provide('m')
      .param('use', moduleNames({ from: folderWith({ 'num/count.js': '' }) }))
      .callback(() => {}),
  );
  expect(await replies(api, 't m --use n')).toEqual(['num/count']);
});

test('a server runs a completer behind middleware, and never lists its files', async () => {
  const cached = [];
  const method = provide('m')
    .use(async ({ context }, next) => {
      if (!context.key) throw new MethodError('Unauthorized', { status: 401 });
      cached.push(await next());
    })
    .param('since', 'date')
    .param('year', 'integer', { complete: (_, { since }) => [since.getUTCFullYear()] })
    .param('file', 'string', { complete: (word) => completeFiles(word, { cwd: ROOT }) })
    .callback(() => cached.push('ran'));
  const url = await served(apiOf(method), {
    context: ({ headers }) => ({ key: headers['x-key'] }),
  });
  expect(await replies(url, '--header "X-Key: k" t m --since 2020-01-01 --year ')).toEqual([
    '2020',
  ]);
  expect(await replies(url, 't m --since 2020-01-01 --year ')).toEqual([]);
  expect(
    await replies(url, '--header "X-Key: k" t m --file ', { cwd: folderWith({ mine: '' }) }),
  ).toEqual(['mine']);
  const ask = (question) =>
    raw(`${url}/complete.json`, { headers: { 'x-key': 'k' }, body: JSON.stringify(question) });
  expect(JSON.parse((await ask({ method: 't.m', keys: ['file'], word: '/' })).text).words).toEqual(
    [],
  );
  expect((await ask({ method: 't.m' })).status).toBe(400);
  expect(cached).toEqual([]);
});

test('completion needs a shell, and gives way to an argument', async () => {
  expect(await cli(myApi, ['completion', 'dash'])).toMatchObject({
    code: 100,
    stderr: expect.stringContaining('bash, zsh, fish, tcsh'),
  });
  const api = apiOf(
    provide('m')
      .param('word', 'string', { position: 0 })
      .callback(({ word }) => word),
  );
  expect((await cli(api, ['completion'], { method: 't.m' })).stdout).toBe('completion\n');
});
