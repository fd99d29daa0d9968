/** The global setup of the system tests. It packs the build, and installs it outside the checkout. */
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd });

function install(root, folder) {
  const { mcbain, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  npm(root, 'pack', '--pack-destination', folder);
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module', mcbain }));
  npm(folder, 'install', `./${tarball}`, '--legacy-peer-deps', '--prefer-offline', '--no-audit');

  // Peers are links, so that a test and the package share one valibot, as they do in a program.
  for (const name of Object.keys(devDependencies)) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(join(root, 'node_modules', name), link);
  }

  // A program that is run in the checkout would get the checkout's mcbain.
  const copy = (from, path) => cpSync(join(from, path), join(folder, path), { recursive: true });
  copy(join(folder, 'node_modules/mcbain'), 'examples');
  copy(root, 'test/system/nats/programs');
}

export default function setup(project) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mcbain-installed-')));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  try {
    install(project.config.root, folder);
  } catch (error) {
    remove();
    throw error;
  }
  project.provide('installed', folder);
  return remove;
}
