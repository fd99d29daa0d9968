import { execFileSync } from 'node:child_process';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createProject, ROOT } from './project.js';

const COMMIT = '5ada5e6';

/** Builds the first release from git with the dependencies that are installed here, and returns its folder. */
export function buildFirstRelease() {
  const folder = createProject({});
  const input = execFileSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (name === 'valibot' || name.startsWith('.')) continue;
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return folder;
}
