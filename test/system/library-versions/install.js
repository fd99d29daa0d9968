import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { folderWith, ROOT, run } from '../../support/projects.js';

export const FIXTURE = fileURLToPath(new URL('fixture', import.meta.url));

async function npm(cwd, ...args) {
  const { code, stdout, stderr } = await run('npm', args, { cwd });
  if (code !== 0) throw new Error(`npm ${args.join(' ')} failed: ${stderr}`);
  return stdout;
}

/** The path of a tarball of the built package. */
async function pack() {
  const folder = folderWith();
  const printed = await npm(ROOT, 'pack', '--ignore-scripts', '--pack-destination', folder);
  return `${folder}/${printed.trim().split('\n').at(-1)}`;
}

/** A project outside the checkout, with the fixture's locked libraries and the packed package. */
export async function installFixture() {
  const cwd = folderWith();
  cpSync(FIXTURE, cwd, { recursive: true });
  await npm(cwd, 'install', await pack(), '--prefer-offline', '--no-audit', '--no-fund');
  return cwd;
}
