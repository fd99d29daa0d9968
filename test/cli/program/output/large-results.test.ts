import { provide } from 'mcbain';
import { expect, test } from 'vitest';
import { dataChunks, dataText } from '../../../../cli/program/output/data.js';
import { apiOf } from '../../../support/apis.js';
import { cli } from '../../../support/cli.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const run = (value, format) =>
  cli(apiOf(provide('m').callback(() => value)), ['t.m', '--format', format]);

const odd = [
  ' a\n\n b\n\n',
  'no',
  new Date(0),
  1n,
  undefined,
  {},
  [],
  { a: ['x\ny'] },
  '\x1b\u2028',
];
const list = times(2100, (index) => odd[index % odd.length]);
const hashOf = (values) => Object.fromEntries(values.map((value, index) => [`k${index}`, value]));

test.each([
  ['json', false],
  ['json', true],
  ['yaml', false],
])('%s in pieces is the same text as whole (pretty: %s)', (format, isPretty) => {
  const value = [
    200,
    [list, 1],
    {
      first: new Set(times(2100, String)),
      'a: b': hashOf(list),
      ['long'.repeat(300)]: list,
      last: 1,
    },
    hashOf(times(2100, () => undefined)),
  ];
  const chunks = [...dataChunks(value, format, isPretty)];
  expect(chunks.length).toBeGreaterThan(8);
  expect(chunks.join('')).toBe(dataText(value, format, isPretty));
});

test('the last row still decides the columns and their widths', async () => {
  const rows = [...times(1200, () => ({ a: 1 })), { a: 1000, b: 'x' }];
  expect((await run(rows, 'csv')).stdout).toBe(`a,b\n${'1,\n'.repeat(1200)}1000,x\n`);
  expect((await run(rows, 'text-pretty')).stdout).toBe(
    `   a  b\n${'   1\n'.repeat(1200)}1000  x\n`,
  );
});

test.each(['text', 'csv', 'json'])(
  'a circular row prints no part of the result as %s',
  async (format) => {
    const rows = times(20_000, () => ({ a: 'some text' }));
    rows.push({ rows });
    const { code, stdout, stderr } = await run(rows, format);
    expect(code).toBe(200);
    expect(stdout + stderr).toMatch(/circular/);
    expect(stdout).not.toContain('some text');
  },
);

test.each([
  [[{ a: 'x' }, { a: '' }, { a: null }, {}], 'csv', 'a\nx\n""\n""\n""\n'],
  [['', null, []], 'csv', '""\n""\n""\n'],
  [[{ a: '' }, {}], 'text-simple', '\n\n'],
  [[{ a: '' }, {}], 'text-pretty', 'a\n\n\n'],
])('%j keeps its empty rows as %s', async (rows, format, text) => {
  expect((await run(rows, format)).stdout).toBe(text);
});
