import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { folderWith, node, ROOT } from './projects.js';

/** Builds an earlier commit, and returns its folder. A shallow clone needs `git fetch --unshallow` first. */
export async function buildRelease(commit) {
  const cwd = folderWith();
  execFileSync('git', ['archive', '--output', `${cwd}/release.tar`, commit], { cwd: ROOT });
  execFileSync('tar', ['-xf', 'release.tar'], { cwd });
  symlinkSync(`${ROOT}/node_modules`, `${cwd}/node_modules`);
  // A release was checked against the type packages of its day, which later ones may contradict.
  const file = `${cwd}/tsconfig.build.json`;
  const config = JSON.parse(readFileSync(file, 'utf8'));
  config.compilerOptions.noCheck = true;
  writeFileSync(file, JSON.stringify(config));
  expect(await node(['scripts/build.js'], { cwd })).toMatchObject({ code: 0 });
  return cwd;
}
