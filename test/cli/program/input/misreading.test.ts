import fc from 'fast-check';
import { provide } from 'mcbain';
import { createHandler } from 'mcbain/http';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { jsonProblem } from '../../../../src/text/json-syntax.js';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

const strings = v.array(v.string());
const numbers = v.array(v.number());
const dates = v.array(v.date());
const day = new Date('2024-03-04');

/** What the callback receives, or else the program's complaint. */
async function received(spec, argv, { param, files = {}, env, ...options } = {}) {
  let seen: unknown;
  const method = provide('m')
    .param('x', spec, param)
    .callback(({ x }) => {
      seen = x;
    });
  const cwd = folderWith(files);
  const all = { method: 't.m', cwd, env: { HOME: cwd, ...env }, ...options };
  const { code, stderr } = await cli(apiOf(method), argv, all);
  return code === 0 ? seen : `${code} ${stderr}`;
}

const SOURCES = {
  option: (spec, text, param) => received(spec, ['--x', text], { param }),
  position: (spec, text, param) => received(spec, [text], { param: { ...param, position: 0 } }),
  stdin: (spec, input, param) =>
    received(spec, [], { param: { ...param, source: 'stdin' }, input }),
  file: (spec, text, param) =>
    received(spec, ['--x', 'f'], { param: { ...param, source: 'file' }, files: { f: text } }),
  config: (spec, text, param) =>
    received(spec, [], { param, files: { 'prog.conf': `x = ${text}` } }),
  variable: (spec, text, param) =>
    received(spec, [], { param, env: { PROG_OPT: `--x '${text.replaceAll("'", `'\\''`)}'` } }),
};
const { option, stdin, config } = SOURCES;

describe.each(Object.entries(SOURCES))('from %s', (_, read) => {
  const specFor = (text) => (text.startsWith('[') ? v.array(v.any()) : 'hash');

  test.each([
    ['[1,000, 2]', 4],
    ['[1 2]', 3],
    ['[1, 2', 5],
    ['[1, 2,]', 6],
    ['[1, NaN]', 4],
    ['["a" "b"]', 5],
    ['["a"]]', 5],
    ['[“a”]', 1],
    ['{"a": 1,}', 8],
    ['{"a": tru}', 6],
    ['{"a": 01}', 7],
    ['{"a"}', 4],
    ['{"a":}', 5],
    ['{a:1}', 1],
    ['{"a": None, "b": True}', 6],
    ['{a: 1,500}', 1],
    ['{"a": 1, b}', 9],
    ['[1, /*two*/ 2]', 4],
    ['{"a": 1 /* one */}', 8],
    ['{"a": 1} and more', 9],
  ])('%s is broken JSON at %i', async (text, offset) => {
    expect(await read(specFor(text), text)).toMatch(
      new RegExp(
        `^100 .* is not valid JSON at position ${offset} \\(line 1, column ${offset + 1}\\)`,
      ),
    );
  });

  test.each([
    ['[oak,elm,]', ['oak', 'elm']],
    ['[\'a\', "b"]', ['a', 'b']],
    ['["a", b]', ['a', 'b']],
    ['[10.0.0.1, http://a/b, /*.js]', ['10.0.0.1', 'http://a/b', '/*.js']],
    ['[None]', ['None']],
    ['[::1, ::2]', ['::1', '::2']],
    ['{"a": True}', { a: true }],
    ['{a: 1, "b c": [2]}', { a: 1, 'b c': [2] }],
    ['{80: 8080}', { 80: 8080 }],
    ['{"a": yes}', { a: 'yes' }],
  ])('%s is YAML', async (text, value) => {
    expect(await read(specFor(text), text)).toEqual(value);
  });

  test.each(['{"a": "hunter2" x}', '{a: *hunter2}', '{a: !hunter2!x b}', '{a: "\\hunter2"}'])(
    'the secret %s is not quoted',
    async (text) => {
      const said = await read('hash', text, { secret: true });
      expect(said).toMatch(/^100 .* at position/);
      expect(said).not.toMatch(/hunter|\\h/);
    },
  );

  test.each(['2024', '1850', '240304', '20240230', '04032024', '2024.03'])(
    '%s is no date',
    async (text) => {
      expect(await read('date', text)).toContain('ISO 8601');
    },
  );

  test('a bare word is no hash', async () => {
    expect(await read('hash', 'foo')).toMatch(/^100 .*must be a hash/s);
  });
});

test('a position is found in any text that JSON.parse refuses', () => {
  fc.assert(
    fc.property(fc.json(), fc.nat(), (json, cut) => {
      const offset = cut % (json.length + 1);
      const { message } = jsonProblem(`${json.slice(0, offset)}\0${json.slice(offset)}`);
      const found = Number(/position (\d+)/.exec(message)[1]);
      // A mistake inside a literal or an escape is reported at its start.
      expect(offset - found).toBeGreaterThanOrEqual(0);
      expect(offset - found).toBeLessThan(6);
    }),
    { seed: 5 },
  );
});

test.each([
  [
    strings,
    '[\r\n  "a",\r\n  "b"',
    'JSON at position 16 (line 3, column 6): expected a comma or ]',
  ],
  ['hash', '{\n  // the port\n  "port": 80\n}', '(line 2, column 3): JSON has no comments'],
  [strings, '// names\n["a"]', 'JSON has no comments'],
  [strings, '[\n  a,\n  b', 'is not valid YAML at'],
  [
    v.array(v.record(v.string(), v.any())),
    '{"a":1}\n{"a":2,}',
    'x (at 1) is not valid JSON at position 7',
  ],
  ['hash', 'a: 1\n---\nb: 2\n', '(line 2, column 1): a second document starts here'],
  [strings, '[a]\n---\n[b]\n', 'a second document starts here'],
  ['hash', 'a: 1\nb: 2\na: 3\n', '(line 3, column 1): keys must be unique'],
  ['hash', 'password: !abc\n', '(line 1, column 11): a tag is unknown'],
  ['hash', 'a: !Ref b\n', 'Text that starts with ! needs quotes'],
  ['hash', 'a: &a [*a]', 'nests more than 256 levels'],
  ['hash', `a: ${'['.repeat(20_000)}b${']'.repeat(20_000)}`, 'nests more than 256 levels'],
  [
    'hash',
    `a0: &a0 x\n${Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join('')}`,
    'its aliases expand to too many values',
  ],
])('broken input %# is refused', async (spec, text, message) => {
  expect(await stdin(spec, text)).toContain(message);
});

test.each([
  '[INFO] started\n[WARN] slow',
  '[1] first\n[2] second',
  '[a]\n[b]',
  '["a"]\n["b"]',
  '[2024-03-04 10:00] up',
  '[1, 2] is closed',
  '[unclosed\nnext',
  '[a]: https://example.com',
])('%j stays lines', async (text) => {
  expect(await stdin(strings, text)).toEqual(text.split('\n'));
});

test.each([
  [numbers, '1 \n\t2\n', [1, 2]],
  [dates, ' 2024-03-04 \r\n', [day]],
  [v.array(v.picklist(['a', 'b'])), 'a \n b', ['a', 'b']],
  [v.picklist(['a', 'b']), 'a\n', 'a'],
  [strings, 'a \n b', ['a ', ' b']],
  [v.array(numbers), ' [1] \n[2, 3]', [[1], [2, 3]]],
])('spaces on lines count only in a string: %#', async (spec, text, value) => {
  expect(await stdin(spec, text)).toEqual(value);
});

test('a config list may have a comment, and a Windows path is never garbled', async () => {
  expect(await config(strings, '["a ; ]"] ; see [1]')).toEqual(['a ; ]']);
  expect(await config(strings, "[it's]; see [1]")).toEqual(["it's"]);
  for (const path of ['C:\\users', 'C:\\new\\temp', '.\\bin', '\\\\nas\\books'])
    expect(await config(strings, `["${path}"]`)).toContain('Write each backslash as \\\\, or');
  expect(await config(strings, `["C:\\\\new", 'C:\\temp']`)).toEqual(['C:\\new', 'C:\\temp']);
});

test('a later option does not hide a hash that could not be read', async () => {
  expect(await received('hash', ['--x', 'foo', '--x', 'a=1'])).toContain('must be a hash');
});

describe('a union is decoded as the option that fits', () => {
  const at = (spec) => v.object({ at: spec });
  test.each([
    [v.union([numbers, dates]), ['2024-03-04'], [day]],
    [v.union([dates, strings]), ['2024-03-04', 'soon'], ['2024-03-04', 'soon']],
    [v.union([v.set(v.number()), strings]), ['a'], ['a']],
    [v.union([numbers, v.set(v.date())]), ['2024-03-04'], new Set([day])],
    [v.union([v.map(v.string(), v.number()), dates]), ['2024-03-04'], [day]],
    [
      v.union([v.strictTuple([v.string()]), v.tuple([v.date(), v.number()])]),
      ['2024-03-04', 1],
      [day, 1],
    ],
    [v.union([at(v.number()), at(v.date())]), { at: '2024-03-04' }, { at: day }],
    [
      v.union([v.array(at(numbers)), v.array(at(dates))]),
      [{ at: ['2024-03-04'] }],
      [{ at: [day] }],
    ],
    [
      v.union([v.record(v.string(), v.boolean()), v.record(v.string(), v.bigint())]),
      { a: '12' },
      { a: 12n },
    ],
  ])('%#', async (spec, json, value) => {
    expect(await received(spec, ['--x-json', JSON.stringify(json)])).toEqual(value);
    expect(await received(spec, ['--x-yaml', stringify(json)])).toEqual(value);
  });

  test('at each of many levels', async () => {
    const tree = v.union([numbers, v.array(v.lazy(() => tree)), dates]);
    const nested = (leaf) => Array.from({ length: 60 }).reduce((inner) => [inner], leaf);
    expect(await received(tree, ['--x-json', JSON.stringify(nested(['2024-03-04']))])).toEqual(
      nested([day]),
    );
  });
});

test.each([
  ['any', '!!set {a, b}', new Set(['a', 'b'])],
  [
    'any',
    '!!omap [a: 1, b: [c]]',
    new Map([
      ['a', 1],
      ['b', ['c']],
    ]),
  ],
  ['hash', '---\na: 1\n---\n# the end\n', { a: 1 }],
  ['any', '!!pairs [a: 1]', [{ a: 1 }]],
  [v.set(v.number()), '!!set {1, 2}', new Set([1, 2])],
  [v.map(v.number(), v.date()), '!!omap [1: 2024-03-04]', new Map([[1, day]])],
  ['hash', '{a: &n 1, b: *n, &k c: *k}', { a: 1, b: 1, c: 'c' }],
  ['hash', '{a: &a {p: 1, q: 2}, b: {q: 3, <<: *a}}', { a: { p: 1, q: 2 }, b: { p: 1, q: 3 } }],
  [
    'any',
    `${'['.repeat(256)}a${']'.repeat(256)}`,
    JSON.parse(`${'['.repeat(256)}"a"${']'.repeat(256)}`),
  ],
])('YAML gives plain values: %#', async (spec, text, value) => {
  expect(await received(spec, ['--x-yaml', text])).toStrictEqual(value);
});

test('a hook is given plain values below the depth limit too', async () => {
  let leaf: unknown;
  const afterParse = ({ x }) => {
    leaf = x.a.b.flat(Infinity)[0];
  };
  const spec = v.object({ a: v.object({ b: v.any() }) });
  await received(spec, ['--x-a-b-yaml', `${'['.repeat(256)}7${']'.repeat(256)}`], {
    hooks: { afterParse },
  });
  expect(leaf).toBe(7);
});

test('broken JSON in a query gives its position', async () => {
  const method = provide('m')
    .readonly()
    .param('x', numbers)
    .callback(() => 1);
  const response = await createHandler(apiOf(method))(
    new Request('http://localhost/t/m?x=[1,000]'),
  );
  expect([response.status, (await response.json()).detail]).toEqual([
    400,
    expect.stringContaining('x is not valid JSON at position 4'),
  ]);
});

test.each([
  [['--xhunter2'], {}],
  [['--x hunter2'], {}],
  [['--x:hunter2'], {}],
  [['--hunter2'], { param: { position: 0 } }],
  [['--x', 'my', 'hunter2'], {}],
  [['--x', 'hunter2', '--debug'], { param: { source: 'file' } }],
  [['--x-json', 'hunter2'], {}],
  [['--x-yaml', '*hunter2'], {}],
  [[], { files: { 'prog.conf': 'x =\nhunter2' } }],
  [[], { env: { PROG_OPT: '--xhunter2' } }],
])('a usage error does not echo a secret: %j %j', async (argv, { param, ...options }) => {
  const said = await received('string', argv, { ...options, param: { ...param, secret: true } });
  expect(said).toMatch(/^100 /);
  expect(said).not.toContain('hunter2');
});

test('epoch seconds are still a date', async () => {
  expect(await option('date', '1709510400')).toEqual(day);
});
