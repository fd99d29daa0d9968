import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mcbain, node, projectWith, TSC, writeFiles } from '../support/projects.js';

/** Reading the parameter notes whether the generated module is what reads it. */
const source = (min, validators = "import validators from './made/validators.js';") => `
import { createApi, provide, topic } from 'mcbain';
${validators}
const method = (name, min) => provide(name).param('n', { integer: true, min_value: min }).callback(({ n }) => n);
export default createApi({ name: 'Shop', validators, topics: { T: topic({ methods: [method('a', ${min}), method('b', 0)] }) } });`;

const main = `
import api from './shop.js';
const tryCall = (name, n) => {
  let isAhead;
  const { value, error } = api.safeCall(name, { get n() { isAhead ??= /validators\\.js/.test(new Error().stack); return n; } });
  return [value ?? error.rejects.n, isAhead];
};
console.log(JSON.stringify([tryCall('t.a', 3), tryCall('t.a', -1), tryCall('t.b', 3)]));`;

const compile = (cwd, ...more) =>
  mcbain(['compile', 'Shop', '--out', 'made/validators.js', ...more], { cwd });
const withoutEval = async (cwd) =>
  JSON.parse((await node(['--disallow-code-generation-from-strings', 'main.js'], { cwd })).stdout);

test('everything works uncompiled where code generation is forbidden', async () => {
  const cwd = projectWith({
    'shop.js': source(1, 'const validators = undefined;'),
    'main.js': main,
  });
  expect(await withoutEval(cwd)).toEqual([
    [3, false],
    [['min_value(1)'], false],
    [3, false],
  ]);
});

test('a written module is used without eval, and only for the methods that have not changed', async () => {
  const cwd = projectWith({ 'shop.js': source(1), 'main.js': main });
  expect(await compile(cwd, '--check')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('does not exist'),
  });
  expect(await compile(cwd)).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(await withoutEval(cwd)).toEqual([
    [3, true],
    [['min_value(1)'], true],
    [3, true],
  ]);
  expect((await compile(cwd, '--check')).code).toBe(0);

  writeFiles(cwd, { 'shop.js': source(5) });
  expect(await withoutEval(cwd)).toEqual([
    [['min_value(5)'], false],
    [['min_value(5)'], false],
    [3, true],
  ]);
  expect(await compile(cwd, '--check')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is stale for t.a.'),
  });
  await compile(cwd);
  const text = readFileSync(join(cwd, 'made/validators.js'), 'utf8');
  writeFiles(cwd, {
    'made/validators.js': `\ufeff${text.replaceAll('\n', '\r\n').replaceAll('"', "'")}`,
  });
  expect((await compile(cwd, '--check')).code).toBe(0);
});

test('a TypeScript module passes a strict compiler', async () => {
  const cwd = projectWith({
    'shop.ts': source(1).replace('(name, min)', '(name: string, min: number)'),
    'tsconfig.json': { compilerOptions: { strict: true, noEmit: true, module: 'nodenext' } },
  });
  expect((await mcbain(['compile', 'Shop', '--out', 'made/validators.ts'], { cwd })).code).toBe(0);
  expect(await node([TSC[7]], { cwd })).toMatchObject({ code: 0, stdout: '' });
});

test("someone's own file is never overwritten, and a failure leaves no file behind", async () => {
  const cwd = projectWith({ 'shop.js': 'throw new Error("broken")' });
  const refused = await mcbain(['compile', 'Shop', '--out', 'shop.js'], { cwd });
  expect(refused.stderr).toContain('shop.js was not written by mcbain compile');
  expect((await compile(cwd)).stderr).toContain('broken');
  expect(existsSync(join(cwd, 'made/validators.js'))).toBe(false);
});
