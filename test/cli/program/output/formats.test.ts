import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { provide } from 'mcbain';
import { table } from 'mcbain/schemas';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { progressBar } from '../../../../cli/program/output/progress.js';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

const run = (method, argv, options) => cli(apiOf(method), ['t.m', ...argv], options);
const printed = async (value, ...argv) =>
  (
    await run(
      provide('m').callback(() => value),
      argv,
    )
  ).stdout;
const streamed = (items, ...argv) =>
  run(
    provide('m').callback(async function* () {
      for (const item of items) {
        if (item instanceof Error) throw item;
        yield item;
      }
    }),
    argv,
  );

test.each([
  [undefined, ''],
  [[], ''],
  ['two\nlines\n', 'two\nlines\n'],
  [2n ** 70n, '1180591620717411303424\n'],
  [[new Date(0), 'a\nb'], '1970-01-01T00:00:00.000Z\na\\nb\n'],
  [{ a: 1, b: 'x\ty' }, 'a\t1\nb\tx\\ty\n'],
  [[{ a: 1 }, { b: 2 }], '1\t\n\t2\n'],
  [{ a: [1] }, '{\n  "a": [\n    1\n  ]\n}\n'],
  ['\x1b[2J', '\\u001b[2J\n'],
])('text of %o', async (value, text) => {
  expect(await printed(value)).toBe(text);
});

test('a table keeps its declared order, and aligns numbers to the right', async () => {
  const method = provide('m')
    .returns(table({ fields: { name: 'string', n: 'integer' } }))
    .callback(() => [
      { n: 100, name: '日本' },
      { n: 2, name: 'a' },
    ]);
  expect((await run(method, ['--format=text-pretty'])).stdout).toBe(
    'name    n\n日本  100\na       2\n',
  );
});

test('a CSV cell is never a formula', async () => {
  const rows = [
    { '=h': '=1+1', b: -5 },
    { '=h': ' @x', b: 'a;=b' },
    { '=h': '-7', b: ['"'] },
  ];
  expect(await printed(rows, '--format=csv')).toBe(
    `'=h,b\n'=1+1,-5\n' @x,"a;=b"\n-7,"[""\\""""]"\n`,
  );
});

test('JSON and YAML hold no control character, and read back the same', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a: #\n\r\t\x1b\x7f\x85\x9b\u202e"\\') });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(text, fc.constantFrom('no', '007'))),
      text,
      async (list, key) => {
        const value = { [key]: list };
        const [json, yaml] = [
          await printed(value, '--json'),
          await printed(value, '--format=yaml'),
        ];
        expect([JSON.parse(json), parse(yaml)]).toEqual([
          [200, 'OK', value],
          [200, 'OK', value],
        ]);
        expect(
          [...json, ...yaml].filter((one) => '\r\x1b\x7f\x85\x9b\u202e'.includes(one)),
        ).toEqual([]);
      },
    ),
    { seed: 5 },
  );
});

test('a stream prints an item a line, and an error midway last', async () => {
  const items = [{ a: 1 }, { a: 2 }];
  expect((await streamed(items, '--format=csv')).stdout).toBe('a\n1\n2\n');
  expect(
    parseAllDocuments((await streamed(items, '--format=yaml')).stdout).map((one) => one.toJS()),
  ).toEqual(items);
  expect(await streamed([...items, new Error('torn')], '--json')).toMatchObject({
    code: 200,
    stdout: '{"a":1}\n{"a":2}\n[500,"torn",null]\n',
  });
  expect((await streamed([1, new Error('torn')], '--format=yaml')).stdout).toBe(
    '---\n1\n---\n- 500\n- torn\n- null\n',
  );
  expect((await streamed([...items, { b: 1 }], '--format=csv')).stderr).toContain(
    'the key b, which the CSV header lacks',
  );
});

test('a stream waits for a slow reader', async () => {
  let [made, taken, lead] = [0, 0, 0];
  const method = provide('m').callback(async function* () {
    while (made < 50) yield made++;
  });
  const write = (_, done) =>
    setImmediate(() => {
      lead = Math.max(lead, made - taken++);
      done();
    });
  await run(method, [], { stdout: { write, on() {} } });
  expect([taken, lead]).toEqual([50, 1]);
});

test('the pager and the viewer are given the result', async () => {
  const cwd = folderWith();
  const method = provide('m').callback(() => 'hello');
  const shown = (flag, env) =>
    run(method, [flag], { cwd, env: { PATH: process.env.PATH, ...env } });
  expect((await shown('--page-result', { PAGER: 'tr a-z A-Z' })).stdout).toBe('HELLO\n');
  await shown('--view-result', { VIEWER: 'cat >seen' });
  expect(readFileSync(`${cwd}/seen`, 'utf8')).toBe('hello\n');
  expect((await shown('--page-result', { PAGER: 'no-such-pager 2>/dev/null' })).stderr).toContain(
    'Check PAGER',
  );
});

test('a bar fits its terminal', () => {
  expect(progressBar({ done: 1, total: 4, message: '日本語' }, 32)).toBe(
    '[#####---------------] 1/4 日本',
  );
  expect(progressBar({ done: 7 }, 80)).toBe('7');
});
