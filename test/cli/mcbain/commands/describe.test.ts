import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mcbainInProcess as mcbain } from '../../../support/cli.js';
import { folderWith } from '../../../support/projects.js';

const MATH = `MyAPI.Math

Provided methods:
  * add
    Description: Receives two integers, returns their sum.
    Parameters:
      one: required, integer
      two: required, integer
    Return type: integer
`;

test.each([
  [['MyAPI.Math']],
  [['MyAPI::Math']],
  [['MyAPI.math']],
  [['MyAPI.Math', '--api', 'examples/my-api']],
  [['Math', '--api=./examples/my-api/index.ts']],
])('describe %j', async (args) => {
  expect(await mcbain(['describe', ...args])).toEqual({ code: 0, stdout: MATH, stderr: '' });
});

test('an API shows a line for each method, and a method shows itself', async () => {
  expect((await mcbain(['describe', 'MyAPI'])).stdout).toContain(
    '* MyAPI.Math\n    math.add  Receives two',
  );
  expect((await mcbain(['describe', 'MyAPI.Math.add'])).stdout).toMatch(
    /^MyAPI.Math.add\n\nDescription: /,
  );
});

test('--format json prints the manifest of the target', async () => {
  const manifest = JSON.parse(
    (await mcbain(['describe', 'MyAPI.Math', '--format', 'json'])).stdout,
  );
  expect(manifest).toMatchObject({ manifestVersion: 1, topics: [{ key: 'Math' }] });
});

test.each([
  [['describe', 'MyAPI.Nath'], 104, 'ERROR 404: Topic Nath does not exist. Did you mean Math?'],
  [['describe', 'MyAPI.Math.sub'], 104, 'does not provide a method named sub. It has add'],
  [
    ['describe', 'MyAPY'],
    104,
    /package\.json\n.*my-apy.* in \., src, lib\n.*installed.*\n.*Did you mean MyAPI\?/,
  ],
  [['describe', '--api', '007'], 104, 'Cannot find 007'],
  [['describe', 'MyAPI..add'], 100, 'Illegal namespace MyAPI..add'],
  [['describe'], 100, 'Name an API'],
  [['describe', 'MyAPI', '--fromat', 'json'], 100, 'Did you mean --format?'],
  [['describe', 'MyAPI', '--format'], 100, '--format needs a value'],
  [['describe', 'MyAPI', '--format', 'xml'], 100, '--format must be one of'],
  [['descibe'], 100, 'Did you mean describe?'],
])('%j fails', async (args, code, message) => {
  const result = await mcbain(args);
  expect(result).toMatchObject({ code, stdout: '' });
  expect(result.stderr).toMatch(message);
});

test.each([
  ['a/api.md', '# MyAPI'],
  ['api.1', '.TH "MY\\-API" 1 1970-01-02'],
  ['api.html', '<!doctype html>'],
  ['openapi.json', '{\n  "openapi"'],
  ['api.json', '{\n  "manifestVersion"'],
  ['api.txt', 'MyAPI.Orders\n'],
])('--out %s picks its format, and shows the example', async (name, start) => {
  const file = `${folderWith()}/${name}`;
  expect(
    await mcbain(['describe', 'MyAPI.Orders', '--out', file], {
      env: { SOURCE_DATE_EPOCH: '86400', FORCE_COLOR: '1' },
    }),
  ).toEqual({ code: 0, stdout: '', stderr: '' });
  const text = readFileSync(file, 'utf8');
  expect([
    text.slice(0, start.length),
    text.includes('900'),
    text.includes('Receives two'),
  ]).toEqual([start, true, false]);
});

test('--search looks at parameters too, and says when nothing matches', async () => {
  expect((await mcbain(['describe', 'MyAPI', '--search', 'SKU email'])).stdout).toMatch(
    /^orders.place [^\n]*\n$/,
  );
  expect(await mcbain(['describe', 'MyAPI.Math', '--search', 'sku'])).toMatchObject({
    code: 104,
    stdout: '',
  });
});

test.each([
  ['keep.ts', 'export const tea = 1;', 'is source code'],
  ['es.catalogue.json', '{"half": ', 'is not valid JSON'],
  ['es.catalogue.json', '[1]', 'is not a catalogue'],
])('--out leaves %s alone when it holds %s', async (name, text, message) => {
  const file = `${folderWith({ [name]: text })}/${name}`;
  const { code, stderr } = await mcbain(['describe', 'MyAPI', '--out', file]);
  expect([code, stderr, readFileSync(file, 'utf8')]).toEqual([
    100,
    expect.stringContaining(message),
    text,
  ]);
});

test('--out adds to a catalogue, and keeps what is translated in it', async () => {
  const saved = { 'Receives two integers, returns their sum.': 'Suma.', 'Added by hand.': '' };
  const file = `${folderWith({ 'es.catalogue.json': JSON.stringify(saved) })}/es.catalogue.json`;
  await mcbain(['describe', 'MyAPI', '--lang', 'es', '--out', file]);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({ ...saved, 'must be a Set': '' });
});
