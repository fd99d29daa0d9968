import { provide } from 'mcbain';
import { table } from 'mcbain/schemas';
import { expect, test } from 'vitest';
import { cli } from '../../../support/cli.js';

const returning = (rows) =>
  provide('m')
    .returns(table({ fields: { name: 'string', size: 'integer' } }))
    .callback(() => rows);
const rows = returning([['a', 1]]);
const formats = { tell: (result, info) => JSON.stringify([result, info]) };
const out = async (method, argv, options) =>
  (await cli(method, argv, { formats, ...options })).stdout;

test('a format gets the result and what is known of it', async () => {
  expect(JSON.parse(await out(rows, ['--format', 'TELL']))).toEqual([
    [['a', 1]],
    { method: 'main.m', columns: ['name', 'size'], isTerminal: false },
  ]);
});

test('a format gets each item of a stream', async () => {
  const stream = provide('m').callback(async function* () {
    yield* ['a', 'b'];
  });
  const numbered = async (item, { index }) => `${index} ${item}`;
  expect(await out(stream, ['--format=numbered'], { formats: { numbered } })).toBe('0 a\n1 b\n');
});

test('help, completion and the variable know it', async () => {
  expect(await out(rows, ['--help'])).toContain('yaml, csv, tell.');
  expect(
    await out(rows, [], { env: { COMP_LINE: 'prog --format tel', COMP_POINT: '17' } }),
  ).toContain('tell');
  expect(await out(rows, [], { env: { PROG_OPT: '--format tell' } })).toContain('main.m');
});

test('a format may replace a built-in one, and errors stay text', async () => {
  expect(await out(rows, [], { formats: { text: () => 'mine' } })).toBe('mine\n');
  expect((await cli(rows, ['--format=tell', '--bad'], { formats })).stderr).toMatch(/^ERROR 400/);
});

test('a format that is no function, or returns no text, is named', async () => {
  await expect(out(rows, [], { formats: { odd: 'x' } })).rejects.toThrow('the format odd must be');
  expect(await cli(rows, ['--format=odd'], { formats: { odd: () => 1 } })).toEqual({
    code: 200,
    stdout: '',
    stderr: 'ERROR 500: Format odd: it must return a string, not number.\n',
  });
});

test("the envelope's meta names the columns of rows that are arrays", async () => {
  expect(await out(rows, ['--json'])).toBe('[200,"OK",[["a",1]],{"columns":["name","size"]}]\n');
  expect(await out(rows, ['--json', '--naked-res'])).toBe('[["a",1]]\n');
  expect(JSON.parse(await out(returning([{ name: 'a', size: 1 }]), ['--json']))).toHaveLength(3);
});
