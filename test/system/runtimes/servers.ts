/** Serves app/api.js on each runtime. */
import { buildSync } from 'esbuild';
import { vi } from 'vitest';
import { afterFile } from '../../support/clean-up.js';
import { start } from '../../support/projects.js';
import { findBun, findDeno, findNode, findWorkerd, OFFLINE } from './programs.js';

/** Resolves to the URL, once the server has printed its port as a line of JSON. */
async function listen(cwd, program, ...args) {
  const env = { ...OFFLINE, DENO_DIR: `${cwd}/.deno`, BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0' };
  const { child, output, done } = start(program, args, { cwd, env });
  afterFile(() => child.kill('SIGKILL'));
  await Promise.race([
    vi.waitUntil(() => output.stdout.includes('\n'), 60_000),
    done.then(({ code, stderr }) => Promise.reject(new Error(`It ended with ${code}: ${stderr}`))),
  ]);
  return `http://127.0.0.1:${JSON.parse(output.stdout).port}`;
}

/** Each takes a project that holds the files of app/. None may install a package by itself. */
export const SERVERS = {
  'Node 22': (cwd) => listen(cwd, findNode(22), 'node.js'),
  Bun: (cwd, file = 'bun.js') => listen(cwd, findBun(), '--no-install', file),
  Deno: (cwd, file = 'deno.js') =>
    listen(
      cwd,
      findDeno(),
      ...['run', '--cached-only', '--node-modules-dir=manual', '--no-prompt'],
      ...['--allow-net=127.0.0.1', file],
    ),
  workerd(cwd) {
    buildSync({
      absWorkingDir: cwd,
      entryPoints: ['worker.js'],
      outfile: 'worker.bundle.js',
      bundle: true,
      format: 'esm',
      conditions: ['workerd', 'worker', 'browser'],
      // Only serve() imports these, and workerd fails at once if the bundle keeps such an import.
      external: ['node:*'],
    });
    return listen(cwd, findWorkerd(), 'serve', 'worker.capnp', '--control-fd=1');
  },
};
