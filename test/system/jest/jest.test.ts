import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { node, projectWithLock, writeFiles } from '../../support/projects.js';

const ENTRIES = ['', '/client', '/describe', '/http', '/schemas'].map((path) => `mcbain${path}`);

let cwd = '';
beforeAll(async () => {
  cwd = await projectWithLock(new URL('project', import.meta.url));
}, 600_000);

async function expectToPass(...args) {
  const { code, stderr } = await node(['node_modules/jest/bin/jest.js', '-i', ...args], { cwd });
  expect(code, stderr).toBe(0);
}

test('Jest runs it with no configuration', () => expectToPass('anywhere', 'network'));

test('Jest runs it in jsdom', () => expectToPass('--env=jsdom', 'anywhere'));

test.each([{ module: 'commonjs' }, { module: 'node16', strict: true, isolatedModules: true }])(
  'ts-jest and tsc take it with %j',
  async (settings) => {
    const compilerOptions = { target: 'es2022', skipLibCheck: true, noEmit: true, ...settings };
    writeFiles(cwd, { 'tsconfig.json': { compilerOptions } });
    await expectToPass('--preset=ts-jest', 'typed');
    expect(await node(['node_modules/typescript/bin/tsc'], { cwd })).toMatchObject({ code: 0 });
  },
);

test.each([
  ['Node', 'require'],
  ['jiti', "require('jiti').createJiti(process.cwd() + '/main.js')"],
])("%s's require gives the copy that import gives", async (_, loader) => {
  const script = `const load = ${loader};
    for (const name of ${JSON.stringify(ENTRIES)}) import(name).then((imported) =>
      console.log(Object.keys(imported).every((key) => imported[key] === load(name)[key])));`;
  expect(await node(['-e', script], { cwd })).toMatchObject({ stdout: 'true\n'.repeat(5) });
});

test('a bundler gets the ES modules, even through require', () => {
  const { metafile } = buildSync({
    stdin: { contents: ENTRIES.map((name) => `require('${name}');`).join(''), resolveDir: cwd },
    platform: 'node',
    bundle: true,
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs).join('\n');
  expect(inputs).toContain('mcbain/dist/chunk-core.js');
  expect(inputs).not.toContain('dist/commonjs/');
});
