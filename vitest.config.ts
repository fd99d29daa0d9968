import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^mcbain$/, replacement: `${root}src/index.ts` },
      { find: /^mcbain\/cli$/, replacement: `${root}cli/index.ts` },
      { find: /^mcbain\/discover$/, replacement: `${root}src/load/index.ts` },
      { find: /^mcbain\/otel$/, replacement: `${root}src/tracing/index.ts` },
      {
        find: /^mcbain\/(http|mcp|nats|client|query)$/,
        replacement: `${root}src/transports/$1/index.ts`,
      },
      { find: /^mcbain\/(\w+|locales\/\w+)$/, replacement: `${root}src/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
    // A worker loads each module once, for all its files. So a test leaves no global state behind.
    isolate: false,
    unstubEnvs: true,
    // The tests of an earlier release can take the place of test/, and 0.1.0's have no such file.
    setupFiles: [`${root}test/support/setup.ts`].filter(existsSync),
    // Processes and not threads, since replaying an undo journal changes the working directory.
    pool: 'forks',
    // Unit tests get one more than the cores, since many of them wait for a socket or a timer.
    maxWorkers: process.argv.includes('unit') ? availableParallelism() + 1 : availableParallelism(),
    maxConcurrency: 3,
    projects: [
      {
        extends: true,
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
        test: {
          name: 'system',
          css: true, // otherwise the reference page's style sheet is empty
          include: ['test/system/**/*.test.ts'],
        },
      },
    ],
  },
});
