import { describe, expect, test } from 'vitest';
import { mcbain, projectWith } from '../support/projects.js';

const create = "createApi({ name: 'MyAPI', topics: { Found: topic({ methods: [] }) } })";
const esm = (exporting = 'export default') =>
  `import { createApi, topic } from 'mcbain'; ${exporting} ${create};`;
const cjs = (exporting) =>
  `const { createApi, topic } = require('mcbain'); ${exporting} = ${create};`;
const mapping = JSON.stringify({ mcbain: { MyAPI: './x/root.js' } });

describe.concurrent('finding the API', () => {
  test.each([
    ['MyAPI.ts', { 'MyAPI.ts': esm() }],
    ['a folder in src', { 'src/my-api/index.mts': esm('export const MyAPI: unknown =') }],
    ['JavaScript in lib', { 'lib/my-api.js': esm() }],
    [
      'JavaScript that imports TypeScript',
      { 'my-api.js': "export { default } from './a.ts'", 'a.ts': esm() },
    ],
    [
      'the entry file of a program, which is not run',
      {
        'my-api.js': `import { runCli } from 'mcbain/cli'; ${esm('const api =')} await runCli(api);`,
      },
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
