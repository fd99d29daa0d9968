import { chmodSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { buildSync } from 'esbuild';
import { runCli } from 'mcbain/cli';
import { projectWith, ROOT } from './projects.js';

/** Runs a program in this process. */
export async function cli(api, argv, { input = '', env = {}, ...options } = {}) {
  const output = { stdout: '', stderr: '' };
  const sink = (name) =>
    new Writable({
      write(chunk, _, done) {
        output[name] += chunk;
        done();
      },
    });
  const streams = { stdin: Readable.from([input]), stdout: sink('stdout'), stderr: sink('stderr') };
  const code = await runCli(api, {
    name: 'prog',
    argv,
    env: { HOME: '/nonexistent', ...env },
    ...streams,
    ...options,
  });
  return { code, ...output };
}

/** A project with the file tool built as `bin/file-tool`, and the environment that finds it. */
export function fileTool(files = {}) {
  const cwd = projectWith(files);
  const program = `${cwd}/bin/file-tool`;
  buildSync({
    entryPoints: [`${ROOT}/examples/file-tool/main.ts`],
    outfile: program,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfigRaw: {},
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(program, 0o755);
  const env = {
    PATH: `${cwd}/bin:${process.env.PATH}`,
    HOME: cwd,
    XDG_CONFIG_HOME: cwd,
    XDG_STATE_HOME: `${cwd}/state`,
  };
  return { cwd, env };
}
