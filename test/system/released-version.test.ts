import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, describe, expect, test } from 'vitest';
import { folderWith, node, projectWith, ROOT, writeFiles } from '../support/projects.js';
import { buildRelease } from '../support/release.js';
import { serverProcess } from '../support/servers.js';

/** Release 0.1.0. A shallow clone needs `git fetch --unshallow` to have it. */
const RELEASE = '5ada5e6';

const files = { 'api.js': readFileSync(`${ROOT}/test/promises/api.js`) };

/** The command, the client and a running server of the mcbain that a folder resolves. */
async function versionIn(cwd) {
  const { resolve } = createRequire(`${cwd}/`);
  const bin = resolve('mcbain/package.json').replace(/package\.json$/, 'dist/bin.js');
  const { url } = await serverProcess([bin, 'serve', '--api', './api.js', '--port', '0'], { cwd });
  const mcbain = (...args) => node([bin, ...args], { cwd, env: { HOME: cwd } });
  return { bin, url, mcbain, exports: await import(resolve('mcbain/client')) };
}

const versions = {};
beforeAll(async () => {
  versions.released = await versionIn(writeFiles(await buildRelease(RELEASE), files));
  versions.current = await versionIn(projectWith(files));
  expect(versions.released.bin).not.toBe(versions.current.bin);
});

describe.each([
  ['released', 'current'],
  ['current', 'released'],
])('the %s client with the %s server', (caller, server) => {
  const call = (...args) =>
    versions[caller].exports.createClient(versions[server].url).call(...args);
  const command = (name, ...args) => versions[caller].mcbain(name, versions[server].url, ...args);

  test('gets results', async () => {
    const at = new Date('2020-02-03T04:05:06Z');
    expect(await call('t.add', { one: 1, two: 4 })).toBe(5);
    expect(await call('t.year', { at })).toEqual({ at: at.toJSON(), year: '2020', tags: ['é'] });
    expect(await call('t.paint', { colour: 'red' })).toBeUndefined();
    expect(await call('t.dry', {}, { dryRun: true })).toBe(true);
  });

  test.each([
    ['t.add', 'BadRequest', { status: 400, rejects: { one: ['required(1)'] } }],
    ['t.ad', 'NotFound', { status: 404, suggestion: 'add' }],
    ['t.full', 'MethodError', { status: 409, code: 'Full', message: 'No room.', data: 7 }],
    ['t.crash', 'McBainError', { status: 500, code: 'InternalError' }],
  ])('gets the error of %s as a %s', async (method, name, fields) => {
    const error = await call(method).catch((error) => error);
    expect(error).toBeInstanceOf(versions[caller].exports[name]);
    expect(error).toMatchObject(fields);
    expect(JSON.stringify(error)).not.toContain('hunter2');
  });

  test.each([
    [false, []],
    [true, ['Torn']],
  ])('reads a stream (failing: %s)', async (fail, last) => {
    const items = [];
    try {
      for await (const item of await call('t.count', { fail })) items.push(item);
    } catch (error) {
      items.push(error.code);
    }
    expect(items).toEqual([1, { $error: 'only data' }, ...last]);
  });

  test.each([
    ['t.add --one 1 --two 4', 0, /^5\n$/],
    ['t.year --at 2020-02-03 --json', 0, /"year":"2020"/],
    ['t.dry --dry-run', 0, /^true\n$/],
    ['t.add --help', 0, /--one/],
    ['t.add --one 1', 100, /--two: is required/],
    ['t.full', 109, /ERROR 409.*No room/],
    ['t.crash', 200, /ERROR 500/],
    ['t.exit', 3, /^$/],
    ['t.count --json', 0, /^1\n\{"\$error":"only data"\}\n$/],
    ['t.count --fail', 110, /^1\n.*only data.*It tore/s],
  ])('runs mcbain call %s', async (line, exitCode, output) => {
    const { code, stdout, stderr } = await command('call', ...line.split(' '));
    expect(stdout + stderr).toMatch(output);
    expect(code).toBe(exitCode);
  });

  test('reads its manifest, and finds no change from its own', async () => {
    expect(await command('describe')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('t.add'),
    });
    expect(await command('diff', versions[caller].url)).toMatchObject({
      code: 0,
      stdout: 'No changes.\n',
    });
  });
});

describe("the current client's options with the released server", () => {
  const client = (options) => versions.current.exports.createClient(versions.released.url, options);

  test('native gets plain JSON', async () => {
    const at = new Date(0);
    const result = await client({ native: true }).call('t.year', { at });
    expect(result).toEqual({ at: at.toJSON(), year: '1970', tags: ['é'] });
  });

  test('batch says what the server lacks', async () => {
    await expect(client({ batch: true }).call('t.dry')).rejects.toThrow('jsonRpc: true');
  });
});

test('the released server, and the manifest that it saves, give the same types as ours', async () => {
  const { released, current } = versions;
  const saved = await released.mcbain('describe', '--api', './api.js', '--format', 'json');
  const file = `${folderWith({ 'api.json': saved.stdout })}/api.json`;
  const ours = await current.mcbain('types', '--api', './api.js');
  expect(ours.stdout).toContain("mcbain.MethodError<'Full', number>");
  expect(await current.mcbain('types', released.url)).toEqual(ours);
  expect(await current.mcbain('types', file)).toEqual(ours);
});
