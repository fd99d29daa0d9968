import { inspect } from 'node:util';
import { McBainError, MethodError, provide } from 'mcbain';
import { runExamples } from 'mcbain/describe';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { apiOf } from '../support/apis.js';
import { cli } from '../support/cli.js';
import { folderWith } from '../support/projects.js';
import { raw, served } from '../support/servers.js';

const secret = (...steps) => v.pipe(v.string(), ...steps, v.metadata({ secret: true }));
const Chain = v.object({ key: v.optional(secret()), next: v.optional(v.lazy(() => Chain)) });
const shout = v.transform((text) => text.toUpperCase());

/** Everything that a call of `t.m` shows, on a command line and over HTTP. */
async function shownBy(api, params) {
  const argv = Object.entries(params).flatMap(([name, value]) => [
    `--${name}-json`,
    JSON.stringify(value),
  ]);
  const run = await cli(api, ['t.m', ...argv, '--debug']);
  const logged = [];
  const note = (entry) => logged.push(inspect(entry, { depth: null }));
  const url = await served(api, { log: { warn: note }, onError: note });
  const { text } = await raw(`${url}/t/m`, { body: JSON.stringify(params) });
  return [run.stdout + run.stderr, logged.join('\n') + text];
}

const LEAKS = {
  'a log': (text, call) => call.log.warn(`using ${text}`),
  'a fault': (text) => {
    throw Object.assign(new Error(`using ${text}`, { cause: new Error(text) }), {
      config: { text },
    });
  },
  "an error's code": (text) => {
    throw new MethodError(`using ${text}`, { status: 418 });
  },
  'an error for the caller': (text) => {
    throw new McBainError(`using ${text}`, { status: 409 });
  },
};

class Login {
  password: string;
  constructor(text) {
    this.password = text.split(':')[1];
  }
}

const PLACES = [
  [
    'a field of an instance',
    secret(v.transform((text) => new Login(text))),
    'me:hunter2',
    (x) => x.password,
  ],
  [
    'the password of a URL',
    secret(v.transform((text) => new URL(text))),
    'pg://me:hunter2@db/',
    (x) => x.password,
  ],
  ['trimmed', secret(v.trim()), ' hunter2 ', (x) => x],
  ['transformed', secret(shout), 'hunter2', (x) => x],
  ['a default', v.optional(secret(), 'hunter2'), undefined, (x) => x],
  ['a computed default', v.object({ a: v.optional(secret(), () => 'hunter2') }), {}, (x) => x.a],
  ['in a record', v.record(v.string(), secret()), { a: 'hunter2' }, (x) => x.a],
  ['in a tuple', v.tuple([v.number(), secret()]), [1, 'hunter2'], (x) => x[1]],
  ['in a map', v.map(v.number(), secret()), [[1, 'hunter2']], (x) => x.get(1)],
  [
    'in a union',
    v.union([v.object({ a: v.number() }), v.nullable(v.object({ a: secret() }))]),
    { a: 'hunter2' },
    (x) => x.a,
  ],
  [
    'in an intersection',
    v.intersect([v.object({ a: secret() }), v.object({ a: v.string() })]),
    { a: 'hunter2' },
    (x) => x.a,
  ],
  [
    'deep in a recursive spec',
    Chain,
    { next: { next: { next: { next: { next: { key: 'hunter2' } } } } } },
    (x) => x.next.next.next.next.next.key,
  ],
  [
    'in JSON text',
    v.pipe(v.string(), v.parseJson(), v.object({ a: secret() })),
    '{"a":"hunter2"}',
    (x) => x.a,
  ],
  [
    'moved by its parent',
    v.pipe(
      v.object({ a: secret(shout) }),
      v.transform(({ a }) => ({ b: a })),
    ),
    { a: 'hunter2' },
    (x) => x.b,
  ],
  ['in a URL', secret(), 'hunter2/&', encodeURIComponent],
];

test.each(PLACES)('a secret that is %s is hidden by every way in', async (_, spec, x, pick) => {
  for (const [kind, leak] of Object.entries(LEAKS)) {
    const api = apiOf(
      provide('m')
        .param('x', spec)
        .callback(({ x }, call) => leak(pick(x), call)),
    );
    for (const shown of await shownBy(api, x === undefined ? {} : { x })) {
      expect(shown, kind).toContain('using ***');
      expect(shown, kind).not.toMatch(/hunter2/i);
    }
  }
});

test("a sibling's secret is hidden too, and what is beside a secret is not", async () => {
  const login = provide('login')
    .param(
      'account',
      v.pipe(
        v.object({ user: v.string(), key: secret() }),
        v.transform((x) => x),
      ),
    )
    .callback(({ account }, { log }) => log.warn(`${account.user} uses ${account.key}`));
  const outer = provide('m').callback((_, { call }) =>
    call(login, { account: { user: 'ann', key: 'hunter2' } }),
  );
  for (const shown of await shownBy(apiOf([login, outer]), {}))
    expect(shown).toContain('ann uses ***');
});

test('so is one in a message of a check, in data, in progress, and at the end of a stream', async () => {
  const quoting = v.minLength(20, ({ input }) => `${input} is short`);
  const methods = [
    provide('m')
      .param('x', secret(v.toUpperCase(), quoting))
      .callback(() => {}),
    provide('m')
      .param('x', 'string', { secret: true })
      .throws('No', { status: 403, description: 'No.', data: 'any' })
      .callback(async function* ({ x }, call) {
        yield 1;
        call.progress({ done: 1, message: x });
        call.fail('No', { [x]: [x] });
      }),
  ];
  for (const method of methods) {
    for (const shown of await shownBy(apiOf(method), { x: 'hunter2' })) {
      expect(shown).toContain('***');
      expect(shown).not.toMatch(/hunter2/i);
    }
  }
});

test('overlapping secrets leave nothing, and a number in data is hidden', async () => {
  const method = provide('m')
    .param('keys', 'array', { secret: true })
    .throws('No', { status: 403, description: 'No.', data: 'any' })
    .callback((_, call) => call.fail('No', ['<abcdef>', 4711, 12]));
  for (const shown of await shownBy(apiOf(method), { keys: ['abcd', 'cdef', 4711] }))
    expect(shown).toContain('["<***>","***",12]');
});

test('onError gets the error itself unless it shows a secret, which it never changes', async () => {
  class DbError extends Error {}
  const errors = { clean: new DbError('down'), hunter2: new DbError('no hunter2') };
  errors.hunter2.self = errors.hunter2;
  const seen = [];
  const method = provide('m')
    .param('x', 'string', { secret: true })
    .callback(({ x }) => {
      throw errors[x] ?? errors.clean;
    });
  const url = await served(apiOf(method), { onError: (error) => seen.push(error) });
  for (const x of ['zzzzzz', 'hunter2']) await raw(`${url}/t/m`, { body: JSON.stringify({ x }) });
  expect(seen[0]).toBe(errors.clean);
  expect([seen[1] instanceof DbError, seen[1].message, seen[1].self]).toEqual([
    true,
    'no ***',
    seen[1],
  ]);
  expect(errors.hunter2.message).toBe('no hunter2');
});

test('a failed example does not print a secret', async () => {
  const method = provide('m')
    .param('x', v.optional(secret(), 'hunter2'))
    .example({})
    .callback(({ x }) => LEAKS['a fault'](x));
  await expect(runExamples(apiOf(method))).rejects.toThrow('threw Error: using ***');
});

test('the journal refuses a step that holds a transformed secret', async () => {
  const step = provide('step')
    .param('note', 'string')
    .callback(() => {});
  const method = provide('m')
    .param('x', secret(shout))
    .undoable()
    .callback(({ x }, call) => call.onUndo(step, { note: x }));
  const env = { XDG_STATE_HOME: folderWith() };
  const { stderr } = await cli(apiOf([step, method]), ['t.m', '--x', 'hunter2'], { env });
  expect(stderr).toContain('it holds a secret');
});
