import fc from 'fast-check';
import { provide } from 'mcbain';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import cases from '../../../cases/argv.json' with { type: 'json' };
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

function schemaOf({ type, of, keys }) {
  const entry = ({ aliases, ...key }) => v.optional(v.pipe(schemaOf(key), v.metadata({ aliases })));
  const inner = () => (of ? schemaOf({ type: of, keys }) : v.any());
  if (type === 'array') return v.array(inner());
  if (type === 'integer') return v.pipe(v.number(), v.integer());
  if (type !== 'object')
    return {
      string: v.string,
      number: v.number,
      boolean: v.boolean,
      date: v.date,
      bigint: v.bigint,
      any: v.any,
    }[type]();
  if (!keys) return v.record(v.string(), inner());
  return v.object(
    Object.fromEntries(Object.entries(keys).map(([name, key]) => [name, entry(key)])),
  );
}

/** What the callback receives, or else the program's complaint. Each parameter is `[spec, options]`. */
async function received(params, argv, options) {
  let seen = {};
  const method = Object.entries(params)
    .reduce((builder, [name, param]) => builder.param(name, ...[param].flat()), provide('m'))
    .callback((given) => {
      seen = given;
    });
  const { code, stderr } = await cli(apiOf(method), argv, { method: 't.m', ...options });
  return code === 0 ? seen : `${code} ${stderr}`;
}

test.each(cases)('$id', async ({ params, argv, expect: expected }) => {
  const declared = Object.entries(params).map(
    ([name, { type, of, keys, required, default: fallback, ...options }]) => {
      const schema = schemaOf({ type, of, keys });
      return [name, [required ? schema : v.optional(schema, fallback), options]];
    },
  );
  const seen = await received(Object.fromEntries(declared), argv);
  if (expected === 'error') expect(seen).toMatch(/^100 ERROR 400: /);
  else expect(JSON.parse(JSON.stringify(seen))).toEqual(expected);
});

describe('text is decoded by the declared type', () => {
  const either = v.union([v.number(), v.string()]);
  const variant = v.variant('by', [
    v.object({ by: v.literal('id'), key: v.number() }),
    v.object({ by: v.literal('name'), key: v.string() }),
  ]);
  test.each([
    ['any', ['--x', '5'], '5'],
    [either, ['--x', '5'], 5],
    [either, ['--x', '007'], '007'],
    [v.nullable(v.number()), ['--x', 'null'], null],
    [v.nullable(v.string()), ['--x', 'null'], 'null'],
    [v.picklist([1, 'two']), ['--x', '1'], 1],
    [v.bigint(), ['--x', '90071992547409931'], 90071992547409931n],
    ['date', ['--x', '2024-03-14T09:30+02'], new Date('2024-03-14T07:30Z')],
    ['date', ['--x', '2024-03-14 09:30'], new Date('2024-03-14T09:30Z')],
    [
      v.set(v.date()),
      ['--x', '0', '--x-json', '["1970-01-02"]'],
      new Set([new Date(0), new Date(864e5)]),
    ],
    [v.tuple([v.string(), v.number()]), ['--x', '[007, 007]'], ['007', 7]],
    [
      { keys: { zip: 'string', on: 'boolean' } },
      ['--x', '{zip: 007}', '--x-on'],
      { zip: '007', on: true },
    ],
    [{ values: 'string' }, ['--x', '[draft]'], ['[draft]']],
    [{ values: 'integer' }, ['--x', '[1,2]', '--x', '3'], [1, 2, 3]],
    ['hash', ['--x', 'a=b=c', '--x', 'constructor=1'], { a: 'b=c', constructor: '1' }],
    [variant, ['--x-by', 'name', '--x-key', '12'], { by: 'name', key: '12' }],
    [variant, ['--x-by', 'id', '--x-key', '12'], { by: 'id', key: 12 }],
  ])('%#: %s %j', async (spec, argv, x) => {
    expect(await received({ x: [spec] }, argv)).toEqual({ x });
  });

  test.each([
    ['integer', '9007199254740993', 'must be within ±9007199254740991 to be exact'],
    ['number', '0x10', 'must be a number'],
    ['date', '20240304', 'ISO 8601'],
    ['date', '1700000000000', 'ISO 8601'],
    ['hash', 'a: &a [*a]', 'key=value, JSON or YAML'],
  ])('%s refuses %s', async (spec, text, message) => {
    expect(await received({ x: spec }, ['--x', text])).toContain(message);
  });

  test('a string in JSON is not a number', async () => {
    expect(await received({ x: 'integer' }, ['--x-json', '"5"'])).toContain(
      '--x-json: must be an integer',
    );
  });
});

test("a parameter's letter wins over a common one", async () => {
  expect(await received({ host: ['string', { aliases: ['h'] }] }, ['-h', 'here'])).toEqual({
    host: 'here',
  });
});

test('a near miss is suggested', async () => {
  expect(await received({ maxLoad: 'integer' }, ['--max-laod=1'])).toBe(
    '100 ERROR 400: Unknown option --max-laod. Did you mean --max-load?\n',
  );
  expect(await received({ width: 'integer' }, ['-width'])).toContain('Did you mean --width?');
});

test('each reject is named as the user typed it', async () => {
  const params = {
    maxLoad: [{ max_value: 5 }, { aliases: ['l'] }],
    from: ['string', { position: 0 }],
    home: { keys: { zip: 'integer' } },
    sizes: { values: 'integer' },
  };
  expect(await received(params, ['-l9', '--home-zip', 'x', '--sizes', '[1, b]'])).toBe(
    `100 ERROR 400: Parameters failed validation
  -l: must be at most 5
  <from>: is required
  --home-zip: must be an integer
  --sizes (at 1): must be an integer
`,
  );
});

describe('sources', () => {
  const cwd = folderWith({
    'a.txt': Buffer.from('\ufeff1\r\n\r\n2\r\n', 'utf16le'),
    key: 'hunter2\n',
  });
  const numbers = { x: [{ values: 'integer' }, { source: 'file', position: 0 }] };

  test('a file, or standard input for -', async () => {
    expect(await received(numbers, ['a.txt'], { cwd })).toEqual({ x: [1, 2] });
    expect(await received(numbers, ['-'], { input: '[3]' })).toEqual({ x: [3] });
    expect(await received(numbers, ['b.txt'], { cwd })).toBe(
      '100 ERROR 400: Cannot read b.txt: no such file or directory.\n',
    );
    expect(
      await received({ x: ['string', { source: 'file', secret: true }] }, ['-x', 'key'], { cwd }),
    ).toEqual({ x: 'hunter2' });
  });

  test('standard input, unless the value is given', async () => {
    const text = { x: ['string', { source: 'stdin' }] };
    expect(await received(text, [], { input: 'a\nb\n' })).toEqual({ x: 'a\nb\n' });
    expect(await received(text, ['-x', 'own'], { input: 'unread' })).toEqual({ x: 'own' });
  });
});

test('any argv gives a result or a 4xx', async () => {
  const tree = v.object({
    name: v.optional(v.string()),
    kids: v.optional(v.array(v.lazy(() => tree))),
  });
  const method = provide('m')
    .param('n', { integer: true }, { position: 0, aliases: ['i'] })
    .param('rest', { values: 'any' }, { position: 1, greedy: true })
    .param('on', { boolean: true }, { aliases: ['o'] })
    .param('at', { date: true })
    .param('map', { hash: true })
    .param('tree', v.optional(tree))
    .param('text', { string: true }, { source: 'file' })
    .callback((params) => params);
  const api = apiOf(method);
  const flags =
    'n rest on no-on at map tree tree-name tree-kids tree-kids-name map-json map-yaml tree-yaml rest-json text json format help config-path config-profile constructor __proto__'.split(
      ' ',
    );
  const odd = [
    '',
    '-',
    '--',
    '-oi',
    '-1',
    '7',
    '__proto__=1',
    '{"__proto__":{"a":1}}',
    '[[',
    '{a: [1}',
    '&a [*a]',
    '*x',
    '!!binary x',
    '!!set {a}',
    '? [a]',
    '---\n---',
    '['.repeat(9000),
    '1e999',
    '.inf',
    '\0',
    'csv',
    'yaml',
  ];
  const value = fc.oneof(fc.constantFrom(...odd), fc.string(), fc.json({ maxDepth: 2 }));
  const flag = fc.constantFrom(...flags).map((name) => `--${name}`);
  const words = fc.array(fc.oneof({ arbitrary: fc.tuple(flag, value), weight: 4 }, flag, value), {
    maxLength: 3,
  });
  const cwd = folderWith();
  const codes = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(['t.m'], ['t', 'm'], ['t.m'], ['t'], []),
      words,
      async (start, rest) => {
        const { code, stdout, stderr } = await cli(api, [...start, ...rest.flat()], { cwd });
        expect([0, 100, 104], stdout + stderr).toContain(code);
        codes.add(code);
      },
    ),
    { seed: 5, numRuns: Number(process.env.RUNS ?? 1500) },
  );
  expect(codes.size).toBe(3);
  expect({}.a).toBeUndefined();
});

test.each([
  ['Zod', z.int()],
  ['Zod, as a bigint', z.bigint()],
  ['valibot', v.pipe(v.number(), v.integer())],
])('a decimal for an integer of %s is not called a string', async (_, spec) => {
  const method = provide('m')
    .param('n', spec)
    .callback(() => 1);
  const { stderr } = await cli(apiOf(method), ['t.m', '--n', '1.5']);
  expect(stderr).toContain('--n: must be an integer');
});
