import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vitest/config';
import type { TestProject } from 'vitest/node';
import { inlinePageScript } from './scripts/plugins.js';

const root = fileURLToPath(new URL('.', import.meta.url));

/** The tests of an earlier release can take the place of test/, and lack the newer files. */
const support = (name: string): string[] => [`${root}test/support/${name}`].filter(existsSync);

const SOURCES = [
  { find: /^mcbain$/, replacement: `${root}src/index.ts` },
  { find: /^mcbain\/cli$/, replacement: `${root}cli/index.ts` },
  { find: /^mcbain\/discover$/, replacement: `${root}src/load/index.ts` },
  { find: /^mcbain\/otel$/, replacement: `${root}src/tracing/index.ts` },
  {
    find: /^mcbain\/(http|mcp|nats|client|caller|socket|query)$/,
    replacement: `${root}src/transports/$1/index.ts`,
  },
  { find: /^mcbain\/(\w+|locales\/\w+)$/, replacement: `${root}src/$1/index.ts` },
];

/** The tests of earlier releases import these internal modules by the paths that they had then. */
const MOVED = Object.entries({
  'cli/config/ini': 'cli/program/input/config/ini',
  'cli/running/progress': 'cli/program/output/progress',
  'src/codec/encode': 'src/manifest/values/encode',
  'src/compile/compile': 'src/core/compile/compile',
  'src/compile/emit': 'src/core/compile/emit',
  'src/core/dispatch/name-tree': 'src/core/api/name-tree',
  'src/core/specs/deep-copy': 'src/core/values/deep-copy',
  'src/spec/to-node': 'src/core/specs/to-node',
  'src/validate/findings': 'src/core/validate/findings',
  'src/validate/validator': 'src/core/validate/validator',
}).map(([then, now]) => ({
  find: new RegExp(`^[./]+${then}\\.js$`),
  replacement: `${root}${now}.ts`,
}));

/**
 * Resolves `mcbain` from the project that install-package.ts makes, and refuses the checkout's own
 * code. The tests of a release that has no such file get dist/, through the same `exports`.
 */
function installedPackage(): Plugin {
  let project: TestProject;
  const installed = (): string | undefined => project.getProvidedContext().installed;
  return {
    name: 'installed-package',
    enforce: 'pre',
    configureVitest(context) {
      project = context.project;
    },
    resolveId: {
      filter: { id: /^mcbain($|\/)/ },
      handler(id) {
        return this.resolve(id, join(installed() ?? root, 'package.json'));
      },
    },
    load(id) {
      const path = relative(root, id);
      if (/^(src|cli|dist)[\\/]/.test(path) && installed())
        throw new Error(`A system test cannot load ${path}. Import mcbain, or write a unit test.`);
    },
  };
}

export default defineConfig({
  plugins: [inlinePageScript()],
  test: {
    testTimeout: 60_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
    // A worker loads each module once, for all its files. So a test leaves no global state behind.
    isolate: false,
    unstubEnvs: true,
    setupFiles: support('setup.ts'),
    // Processes and not threads, since replaying an undo journal changes the working directory.
    pool: 'forks',
    // Unit tests get one more than the cores, since many of them wait for a socket or a timer.
    maxWorkers: process.argv.includes('unit') ? availableParallelism() + 1 : availableParallelism(),
    maxConcurrency: 3,
    coverage: {
      include: ['{src,cli}/**/*.ts'],
      // These hold only types, or run only in a browser.
      exclude: ['**/*.{d,types}.ts', 'src/describe/manual/html/browser/**'],
      reporter: ['text-summary', 'html'],
    },
    projects: [
      {
        extends: true,
        resolve: { alias: [...SOURCES, ...MOVED] },
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**'],
          typecheck: {
            enabled: true,
            include: ['test/types/*.test-d.ts'],
            tsconfig: 'test/types/tsconfig.json',
          },
        },
      },
      {
        extends: true,
        plugins: [installedPackage()],
        test: {
          name: 'system',
          globalSetup: support('install-package.ts'),
          server: { deps: { external: [`${root}dist/`] } },
          include: ['test/system/**/*.test.ts'],
        },
      },
    ],
  },
});
