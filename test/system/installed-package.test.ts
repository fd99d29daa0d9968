import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { provide } from 'mcbain';
import { expect, test } from 'vitest';
import { thrownBy } from '../support/apis.js';
import { readSources } from '../support/import-graph.js';
import {
  BIN,
  PACKAGE,
  projectWithInstall,
  ROOT,
  resolveInstalled,
  run,
} from '../support/projects.js';

test('tests and the processes that they start get mcbain from outside the checkout', async () => {
  expect(realpathSync(PACKAGE)).not.toContain(ROOT);
  expect(thrownBy(() => provide('')).stack).toContain(PACKAGE);
  expect(await resolveInstalled('mcbain')).toContain(PACKAGE);
  expect(realpathSync(BIN)).toContain(PACKAGE);
});

test.each(['src/index.ts', 'cli/index.ts', 'dist/index.js'])(
  'a test cannot load %s',
  async (path) => {
    await expect(import(`${ROOT}${path}`)).rejects.toThrow(`A system test cannot load ${path}`);
  },
);

test("no test gives a process the checkout's code or examples", () => {
  const users = Object.entries(readSources(ROOT, ['test/system']))
    .filter(([, text]) => /ROOT(\}\/?|, ')(src|cli|dist|examples)\b/.test(text))
    .map(([path]) => path);
  expect(users).toEqual([]);
});

test('a project with its own install has the command, and only the peers that it lists', async () => {
  const cwd = projectWithInstall({}, ['esbuild']);
  const { resolve } = createRequire(`${cwd}/node_modules/mcbain/`);
  expect(resolve('esbuild')).toContain('esbuild');
  expect(() => resolve('@opentelemetry/api')).toThrow('Cannot find module');
  expect(await run('node_modules/.bin/mcbain', ['--help'], { cwd })).toMatchObject({ code: 0 });
});
