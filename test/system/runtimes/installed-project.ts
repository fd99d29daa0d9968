import { execFileSync } from 'node:child_process';
import { folderWith, ROOT } from '../../support/projects.js';

const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd, encoding: 'utf8' });

/** A folder outside the checkout with these files, and the packed package and valibot installed. */
export function installedProject(files = {}) {
  const folder = folderWith({ 'package.json': { type: 'module' }, ...files });
  const tarball = npm(ROOT, 'pack', '--pack-destination', folder).trim().split('\n').at(-1);
  npm(folder, 'install', `./${tarball}`, 'valibot', '--prefer-offline', '--no-audit', '--no-fund');
  return folder;
}
