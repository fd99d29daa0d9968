import { describe, expect, test } from 'vitest';
import { BIN, mcbain, projectWith, shell } from '../../support/projects.js';
import { onTerminal } from '../../support/terminal.js';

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

const create = "createApi({ name: 'MyAPI', topics: { Found: topic({ methods: [] }) } })";
const esm = (exporting = 'export default') =>
  `import { createApi, topic } from 'mcbain'; ${exporting} ${create};`;
const cjs = (exporting) =>
  `const { createApi, topic } = require('mcbain'); ${exporting} = ${create};`;
const mapping = JSON.stringify({ mcbain: { MyAPI: './x/root.js' } });

describe('finding the API', () => {
  test.each([
    ['MyAPI.ts', { 'MyAPI.ts': esm() }],
    ['a folder in src', { 'src/my-api/index.mts': esm('export const MyAPI: unknown =') }],
    ['JavaScript in lib', { 'lib/my-api.js': esm() }],
    [
      'JavaScript that imports TypeScript',
      { 'my-api.js': "export { default } from './a.ts'", 'a.ts': esm() },
    ],
    ['CommonJS', { 'package.json': {}, 'my-api.js': cjs('module.exports') }],
    ['a named CommonJS export', { 'my-api.cjs': cjs('exports.MyAPI') }],
    [
      'TypeScript in a CommonJS project',
      { 'package.json': { type: 'commonjs' }, 'my-api.ts': esm() },
    ],
    [
      'package.json',
      { 'package.json': `\ufeff${mapping}\r\n`, 'x/root.ts': esm(), 'my-api.js': 'throw 1' },
    ],
    [
      'package.json in UTF-16',
      {
        'sub/package.json': Buffer.from(`\ufeff${mapping.replace('./', '../')}`, 'utf16le'),
        'x/root.ts': esm(),
      },
      'sub',
    ],
    [
      'a package',
      {
        'node_modules/my-api/package.json': { type: 'module', exports: { import: './main.js' } },
        'node_modules/my-api/main.js': esm(),
      },
    ],
    ['a module that leaves a timer open', { 'my-api.js': `setInterval(() => {}, 1000); ${esm()}` }],
  ])('%s', async (_, files, folder = '.') => {
    const result = await mcbain(['describe', 'MyAPI'], { cwd: `${projectWith(files)}/${folder}` });
    expect(result).toEqual({ code: 0, stdout: 'MyAPI\n\nTopics:\n  * MyAPI.Found\n', stderr: '' });
  });

  test.each([
    [
      { 'my-api.ts': 'throw new Error("no database")' },
      200,
      /Cannot load .*my-api\.ts: no database/,
    ],
    [{ 'my-api.js': 'export default {' }, 200, /Cannot load .*my-api\.js: SyntaxError/],
    [{ 'my-api.js': 'import "absent"' }, 200, /Cannot load .*my-api\.js: .*absent/],
    [
      { 'my-api.js': 'export default 5' },
      104,
      /my-api\.js has no API as its default export or as MyAPI/,
    ],
    [{ 'package.json': '{' }, 100, /package\.json is not valid JSON/],
  ])('%j is reported', async (files, code, message) => {
    const result = await mcbain(['describe', 'MyAPI'], { cwd: projectWith(files) });
    expect([result.code, result.stderr]).toEqual([code, expect.stringMatching(message)]);
  });
});

test('long output arrives whole through a slow pipe, and ends quietly in a closed one', async () => {
  const cwd = projectWith({
    'big.js': `import { createApi, provide, topic } from 'mcbain';
      const methods = Array.from({ length: 5000 }, (_, i) => provide('m' + i).description('x'.repeat(200)).callback(() => {}));
      export default createApi({ name: 'Big', topics: { T: topic({ methods }) } });`,
  });
  const slow = await shell(`node ${BIN} describe Big.T | (sleep 0.5; grep -c Parameters)`, { cwd });
  expect(slow.stdout).toBe('5000\n');
  expect(await shell(`node ${BIN} describe Big.T | head -1`, { cwd })).toEqual({
    code: 0,
    stdout: 'Big.T\n',
    stderr: '',
  });
});

test('colour and wrapping follow the terminal and the environment', async () => {
  const command = `node ${BIN} describe MyAPI.Math`;
  expect((await onTerminal(command)).stdout).toContain('\x1b[1mMyAPI.Math');
  expect((await shell(command, { env: { FORCE_COLOR: '1' } })).stdout).toContain('\x1b[1m');
  const { stdout } = await onTerminal(command, { columns: 40, env: { NO_COLOR: '1' } });
  expect(stdout).toContain('    Description: Receives two integers,\r\n      returns their sum.');
});
