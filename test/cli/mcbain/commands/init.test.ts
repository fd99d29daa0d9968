import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mcbainInProcess } from '../../../support/cli.js';
import { folderWith, PACKAGE_JSON } from '../../../support/projects.js';

const init = (cwd, ...args) => mcbainInProcess(['init', ...args], { cwd });
const read = (...path) => readFileSync(path.join('/'), 'utf8');
const listing = (folder) => readdirSync(folder, { recursive: true }).sort();

test('writes a library in the working folder, beside what is there', async () => {
  const cwd = folderWith({ 'README.md': 'Mine', 'src/other.ts': 'Mine' });
  expect(await init(cwd)).toMatchObject({ code: 0, stderr: '' });
  expect(JSON.parse(read(cwd, 'package.json')).peerDependencies.mcbain).toBe(
    `^${PACKAGE_JSON.version}`,
  );
  expect([read(cwd, 'README.md'), read(cwd, 'src/other.ts')]).toEqual(['Mine', 'Mine']);
});

test.each([
  ['shop', 'shop', 'Shop'],
  ['deep/er/myHTTPShop', 'my-http-shop', 'MyHttpShop'],
  ['Café Orders!', 'cafe-orders', 'CafeOrders'],
  [`.it's "$&" \`x\``, 'it-s-x', 'ItSX'],
  ['2048', 'api-2048', 'Api2048'],
  ['商店', 'my-api', 'MyApi'],
  ['http', 'http-api', 'HttpApi'],
  ['mcbain', 'mcbain-api', 'McbainApi'],
  ['node_modules', 'node-modules', 'NodeModules'],
  ['a'.repeat(250), 'a'.repeat(200), `A${'a'.repeat(199)}`],
])('the folder %s gives valid names', async (folder, name, apiName) => {
  const cwd = folderWith();
  await init(cwd, folder);
  expect(JSON.parse(read(cwd, folder, 'package.json'))).toMatchObject({
    name,
    mcbain: { [apiName]: './src/index.ts' },
  });
  expect(read(cwd, folder, 'src/index.ts')).toContain(`name: '${apiName}'`);
});

describe('writes nothing', () => {
  async function refusal(cwd, ...args) {
    const before = listing(cwd);
    const { code, stderr } = await init(cwd, ...args);
    expect([code, listing(cwd)]).toEqual([100, before]);
    return stderr;
  }

  test.each([
    [{ 'tsconfig.json': '', 'test/math.test.ts': '' }, 'has test/math.test.ts, tsconfig.json.'],
    [{ '.gitignore': '' }, 'has .gitignore.'],
    [{ src: 'a file' }, 'has src.'],
    [{ 'package.json/inside': '' }, 'has package.json.'],
  ])('among %j', async (files, message) => {
    expect(await refusal(folderWith(files))).toContain(message);
  });

  test('through a link that leads nowhere', async () => {
    const cwd = folderWith();
    symlinkSync('elsewhere', `${cwd}/package.json`);
    expect(await refusal(cwd)).toContain('has package.json.');
  });

  test('in or under a file', async () => {
    const cwd = folderWith({ shop: '' });
    expect(await refusal(cwd, 'shop')).toContain('it is not a folder');
    expect(await refusal(cwd, 'shop/api')).toContain('Cannot start a project in');
  });

  test('for an unknown template', async () => {
    expect(await refusal(folderWith(), '--template', 'sever')).toContain('Did you mean server?');
  });
});
