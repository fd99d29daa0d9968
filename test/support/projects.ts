import { spawn } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject } from 'vitest';
import { afterFile } from './clean-up.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const installed = inject('installed');
/** Where processes start. It holds examples/, and for system tests it is outside the checkout. */
export const PROJECT = installed ?? ROOT;
/** The folder of mcbain: the packed package for system tests, and the checkout for unit tests. */
export const PACKAGE = installed ? join(installed, 'node_modules/mcbain') : ROOT;
export const PACKAGE_JSON = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
export const BIN = join(PACKAGE, PACKAGE_JSON.bin.mcbain);
export const EXAMPLES = join(PROJECT, 'examples');
export const TSC = {
  5: join(ROOT, 'node_modules/typescript/bin/tsc'),
  7: join(ROOT, 'node_modules/typescript-7/bin/tsc'),
};

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const isData = typeof content === 'object' && !Buffer.isBuffer(content);
    writeFileSync(join(folder, path), isData ? JSON.stringify(content) : content);
  }
  return folder;
}

/** A temporary folder that holds these files. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mcbain-')));
  afterFile(() => rmSync(folder, { recursive: true, force: true }));
  return writeFiles(folder, files);
}

function linkInto(folder, path, target) {
  const link = join(folder, 'node_modules', path);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(target, link);
}

function projectLinking(files, dependencies) {
  const folder = folderWith({ 'package.json': { type: 'module' }, ...files });
  for (const name of new Set(['valibot', '@types/node', ...dependencies]))
    linkInto(folder, name, join(PROJECT, 'node_modules', name));
  return folder;
}

/** A temporary project that holds these files, with links to mcbain and to these dependencies. */
export function projectWith(files, dependencies = []) {
  const folder = projectLinking(files, dependencies);
  linkInto(folder, 'mcbain', PACKAGE);
  return folder;
}

/**
 * A temporary project with its own copy of the packed package, for system tests. Unlike a link, the
 * copy finds no optional peer but those listed, and tools treat it as part of node_modules.
 */
export function projectWithInstall(files, dependencies = []) {
  if (!installed) throw new Error('Only system tests have the packed package.');
  const folder = projectLinking(files, [
    ...Object.keys(PACKAGE_JSON.dependencies),
    ...dependencies,
  ]);
  cpSync(PACKAGE, join(folder, 'node_modules/mcbain'), { recursive: true });
  linkInto(folder, '.bin/mcbain', join('../mcbain', PACKAGE_JSON.bin.mcbain));
  return folder;
}

/**
 * A temporary copy of a project that has a lock file, for system tests. npm installs its locked
 * dependencies, and then the packed package with the valibot of the checkout.
 */
export async function projectWithLock(source) {
  if (!installed) throw new Error('Only system tests have the packed package.');
  const cwd = folderWith();
  cpSync(source, cwd, { recursive: true });
  const tarball = join(installed, `mcbain-${PACKAGE_JSON.version}.tgz`);
  const valibot = JSON.parse(readFileSync(join(ROOT, 'node_modules/valibot/package.json'), 'utf8'));
  const flags = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund'];
  for (const args of [['ci'], ['install', tarball, `valibot@${valibot.version}`]]) {
    const { code, stderr } = await run('npm', [...args, ...flags], { cwd });
    if (code !== 0) throw new Error(`npm ${args.join(' ')} failed: ${stderr}`);
  }
  return cwd;
}

const { FORCE_COLOR, NO_COLOR, COLUMNS, NDEBUG, ...plainEnv } = process.env;

/** Starts a process. `done` resolves to its exit code and output. */
export function start(command, args, { input = '', env, ...options } = {}) {
  const child = spawn(command, args, { cwd: PROJECT, env: { ...plainEnv, ...env }, ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  const done = new Promise((resolve, reject) => {
    child
      .on('error', reject)
      .on('close', (code, signal) => resolve({ code: code ?? signal, ...output }));
  });
  return { child, output, done };
}

export const run = (command, args, options) => start(command, args, options).done;
export const node = (args, options) => run(process.execPath, args, options);
export const mcbain = (args, options) => node([BIN, ...args], options);
export const shell = (script, options) => run('bash', ['-o', 'pipefail', '-c', script], options);

/** The file that Node gives the project for an `import` of this specifier. */
export async function resolveInstalled(specifier) {
  const script = `console.log(import.meta.resolve(${JSON.stringify(specifier)}))`;
  return fileURLToPath((await node(['--input-type=module', '-e', script])).stdout.trim());
}
