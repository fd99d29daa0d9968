import { readdirSync, readFileSync } from 'node:fs';
import { createApi, McBainError, middleware, provide, topic } from 'mcbain';
import { runExamples } from 'mcbain/describe';
import { describe, expect, test } from 'vitest';
import { cli } from '../../support/cli.js';
import { folderWith } from '../../support/projects.js';

const apiOf = (methods, rest = {}) =>
  createApi({ name: 'App', topics: { T: topic({ methods }) }, ...rest });

/** An API that notes its life in `events`. `FAIL` in the environment makes a step fail. */
function application() {
  const events = [];
  const forget = provide('forget')
    .param('note', 'string')
    .undoable()
    .callback(async ({ note }, { context, headers, onUndo }) => {
      await onUndo('t.keep', { note });
      events.push(`forget ${context.db} ${headers.get('x-user')}`);
    });
  const keep = provide('keep')
    .param('note', 'string')
    .undoable()
    .callback(async ({ note }, { context, headers, onUndo }) => {
      await onUndo('t.forget', {
        note: note === 'token' ? headers.get('authorization').slice(7) : note,
      });
      events.push(`keep ${context.db}`);
    });
  const read = provide('read')
    .example({ params: {}, result: 'main' })
    .example({ params: {} })
    .callback((_, { context, headers }) => headers.get('x-db') ?? context.db);
  const crash = provide('crash').callback((_, { headers }) => {
    throw new Error(`cannot use ${headers.get('authorization')?.slice(7)}`);
  });
  const pick = provide('pick')
    .use((call, next) => {
      events.push(`middleware ${call.context.db} ${call.headers.get('x-user')}`);
      return next();
    })
    .param('item', 'string', { complete: () => ['apple'] })
    .callback(() => {});
  const api = apiOf([keep, forget, read, crash, pick], {
    setup({ env, onClose }) {
      events.push('open');
      onClose(async () => {
        events.push('close');
        if (env.FAIL === 'close') throw new Error('the pool is stuck');
      });
      if (env.FAIL === 'setup') throw new Error('no database');
      return { db: env.DB ?? 'main' };
    },
  });
  return { api, events };
}

describe('setup', () => {
  test("is given the program's environment, and is closed after the call", async () => {
    const { api, events } = application();
    const listeners = process.listenerCount('SIGTERM');
    expect((await cli(api, ['t.read'], { env: { DB: 'mine' } })).stdout).toBe('mine\n');
    expect((await cli(api, ['t.crash'])).code).toBe(200);
    expect(events).toEqual(['open', 'close', 'open', 'close']);
    expect(process.listenerCount('SIGTERM')).toBe(listeners);
  });

  test.each(['--help', 't.read --help', '--version', 't.read --bad', '--history', '--undo'])(
    'does not run for %s',
    async (line) => {
      const { api, events } = application();
      await cli(api, line.split(' '), { env: { HOME: folderWith({}) } });
      expect(events).toEqual([]);
    },
  );

  test.each([
    ['setup', 't.read', '', 'ERROR 500: The setup of App failed: no database\n'],
    ['close', 't.read', 'main\n', 'ERROR 500: Closing App failed: the pool is stuck\n'],
  ])('a failing %s is one error', async (FAIL, name, stdout, stderr) => {
    const result = await cli(application().api, [name], { env: { FAIL } });
    expect(result).toEqual({ code: 200, stdout, stderr });
  });

  test('undo and redo get its context, and the headers of their own command line', async () => {
    const { api, events } = application();
    const HOME = folderWith({});
    const run = (argv, env) => cli(api, argv, { env: { HOME, ...env } });
    await run(['t.keep', '--note=a', '--header', 'X-User: first'], { DB: 'one' });
    await run(['--undo', '--header', 'X-User: second'], { DB: 'two' });
    expect((await run(['--redo'], { FAIL: 'setup' })).code).toBe(200);
    await run(['--redo'], { DB: 'three' });
    expect(events.join()).toBe(
      'open,keep one,close,open,forget two second,close,open,close,open,keep three,close',
    );
  });

  test('completion closes what it opened for middleware, which sees the headers', async () => {
    const { api, events } = application();
    const COMP_LINE = 'prog t pick --header X-User:me --item ';
    const env = { COMP_LINE, COMP_POINT: String(COMP_LINE.length), COMP_SHELL: 'fish' };
    expect((await cli(api, [], { env })).stdout).toBe('apple\n');
    expect(events).toEqual(['open', 'middleware main me', 'close']);
  });

  test('runExamples opens once, closes, and takes env and headers', async () => {
    const { api, events } = application();
    await runExamples(api, { env: { DB: 'other' }, headers: { 'X-Db': 'main' } });
    await expect(runExamples(api, { env: { DB: 'other', FAIL: 'close' } })).rejects.toThrow(
      /got 'other'\nClosing App failed/,
    );
    await expect(runExamples(api, { env: { FAIL: 'close' } })).rejects.toThrow(/^Closing App/);
    await expect(runExamples(api, { env: { FAIL: 'setup' } })).rejects.toThrow(/^The setup of App/);
    expect(events).toEqual(Array(4).fill(['open', 'close']).flat());
  });
});

describe('--header', () => {
  const who = provide('who').callback((_, { headers }) => headers.get('x-user') ?? 'nobody');
  const table = provide('table')
    .param('title', { string: true }, { aliases: ['header'] })
    .callback(({ title }, { headers }) => `${title} ${headers.get('x-user')}`);
  const said = async (...given) => (await cli(...given)).stdout.trim();

  test('comes from config, the variable or the arguments', async () => {
    const HOME = folderWith({
      'prog.conf':
        'header = X-User: config\nHeader = X-B: 1\n[profile=p]\nheader = x-user: profile',
    });
    const [api, PROG_OPT] = [apiOf([who]), '--header "X-User: env"'];
    expect(await said(api, ['t.who'], { env: { HOME } })).toBe('config');
    expect(await said(api, ['t.who', '--config-profile=p'], { env: { HOME } })).toBe('profile');
    expect(await said(api, ['t.who'], { env: { HOME, PROG_OPT } })).toBe('env');
    expect(await said(api, ['--header=X-USER: a:b', 't.who'], { env: { PROG_OPT } })).toBe('a:b');
  });

  test('yields to a parameter, in config and in a default subcommand too', async () => {
    const api = apiOf([who, table]);
    const env = { HOME: folderWith({ 'prog.conf': 'header = X-User: title' }) };
    expect(await said(api, ['--header', 'X-User: me', 't.table', '--header', 'a'])).toBe('a me');
    expect(await said(api, ['--header', 'a'], { defaultSubcommand: 't.table' })).toBe('a null');
    expect(await said(api, ['t.table'], { env })).toBe('X-User: title null');
    expect(await said(api, ['t.who'], { env })).toBe('nobody');
  });

  test.each([
    { header: { value: 'text' } },
    { title: { name: 'header', value: 'text' } },
    { title: { aliases: ['header'], value: 'text' } },
  ])("yields to the program's own option %j", async (commonOptions) => {
    for (const text of ['plain', 'X-User: me'])
      expect(await said(apiOf([who]), ['t.who', '--header', text], { commonOptions })).toBe(
        'nobody',
      );
  });

  test.each([
    [['t.who', '--header', 'hunter2']],
    [['t.who', '--header', 'X-User: hunter2\nX-B: 1']],
    [['t.who', '--header', 'X-User:', 'hunter2']],
    [['--header', 'X-User:', 'hunter2', 't.who']],
    [['t.who', '--header', 'Authorization:Bearer', 'hunter2']],
    [['t.who', '--header X-User: hunter2']],
  ])('%j is refused without its value', async (argv) => {
    const { code, stderr } = await cli(apiOf([who]), argv);
    expect([code, stderr.includes('hunter2')]).toEqual([100, false]);
  });

  test("a credential stays out of a method's error and out of the journal", async () => {
    const { api } = application();
    const HOME = folderWith({});
    const run = (...argv) =>
      cli(api, [...argv, '--header', 'Authorization: Bearer long-token'], { env: { HOME } });
    expect((await run('t.crash')).stderr).toBe('ERROR 500: cannot use ***\n');
    expect((await run('t.keep', '--note=token')).stderr).toContain('it holds a secret');
    expect((await run('t.keep', '--note=a')).code).toBe(0);
    const folder = `${HOME}/.local/state/prog/history`;
    const journal = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
    expect(journal.join()).toContain('t.forget');
    expect(journal.join()).not.toContain('long-token');
  });

  test('help shows it only for an API with a security scheme', async () => {
    const security = { token: { type: 'http', scheme: 'bearer' } };
    const guarded = provide('who')
      .use(middleware({ security }, (_, next) => next()))
      .callback(() => {});
    for (const argv of [['--help'], ['t.who', '--help']]) {
      expect(await said(apiOf([who]), argv)).not.toContain('--header');
      expect(await said(apiOf([guarded]), argv)).toContain('--header <header>');
    }
  });
});

test.each([
  ['t add --one 1', ['cli t.add 200']],
  ['t add --one x', ['cli t.add 400']],
  ['t add --bad', ['cli t.add 400']],
  ['t add --one 1 extra', ['cli t.add 400']],
  ['t add --config-path /nonexistent/file', ['cli t.add 400']],
  ['t add --one 0', ['cli t.add 409']],
  ['t nope', ['cli t.nope 404']],
  ['no.such --one 1', ['cli no.such 404']],
  ['t add --help', []],
  ['t nope --help', []],
  ['t', []],
])('observers hear of `%s` as %j', async (line, expected) => {
  const heard = [];
  const add = provide('add')
    .param('one', 'integer')
    .callback(({ one }) => {
      if (one === 0) throw new McBainError('Zero', { status: 409 });
    });
  const end = ({ transport, method, status }) => heard.push(`${transport} ${method} ${status}`);
  await cli(apiOf([add], { observers: [{ end }] }), line.split(' '));
  expect(heard).toEqual(expected);
});

describe('a program of one method', () => {
  const greet = provide('greetUser')
    .param('name', 'string', { position: 0 })
    .callback(({ name }, { context }) => `${context.greeting}, ${name}`);

  test('takes its arguments, a context and config, under its own name', async () => {
    const options = { name: undefined, context: () => ({ greeting: 'Hello' }) };
    const env = { HOME: folderWith({ 'greet-user.conf': 'name = config' }) };
    expect((await cli(greet, ['you'], options)).stdout).toBe('Hello, you\n');
    expect((await cli(greet, [], { ...options, env })).stdout).toBe('Hello, config\n');
    expect((await cli(greet, ['--help'], options)).stdout).toMatch(
      /^Usage: greet-user \[options\] <name>/,
    );
  });

  test('has no subcommands', () =>
    expect(cli(greet, [], { subcommands: {} })).rejects.toThrow('has no subcommands'));
});
