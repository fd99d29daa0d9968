import { chmodSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { EXAMPLES, projectWith } from './projects.js';

/** A project with the file tool built as `bin/file-tool`, and the environment that finds it. */
export function fileTool(files = {}) {
  const cwd = projectWith(files);
  const program = `${cwd}/bin/file-tool`;
  buildSync({
    entryPoints: [`${EXAMPLES}/file-tool/main.ts`],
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
