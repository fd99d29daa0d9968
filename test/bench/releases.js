import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, ROOT } from './project.js';

const COMMITS = { '0.1.0': '5ada5e6', '0.2.0': 'a38795f' };

/** Builds a release from git with the dependencies that are installed here, and returns its folder. */
export function buildRelease(version) {
  const folder = createProject({});
  const input = execFileSync('git', ['archive', COMMITS[version]], {
    cwd: ROOT,
    maxBuffer: 2 ** 28,
  });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (name === 'valibot' || name.startsWith('.')) continue;
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  // A release's source need not pass a check against today's type declarations.
  const config = join(folder, 'tsconfig.build.json');
  writeFileSync(
    config,
    readFileSync(config, 'utf8').replace(/"compilerOptions": \{/, '$&"noCheck": true,'),
  );
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return folder;
}
