import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterFile } from './clean-up.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist/bin.js');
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

/** The same, with the built package and some of its neighbours linked in as dependencies. */
export function projectWith(files, dependencies = []) {
  const folder = folderWith({ 'package.json': { type: 'module' }, ...files });
  for (const name of ['mcbain', 'valibot', '@types/node', ...dependencies]) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === 'mcbain' ? ROOT : join(ROOT, 'node_modules', name), link);
  }
  return folder;
}

const { FORCE_COLOR, NO_COLOR, COLUMNS, NDEBUG, ...plainEnv } = process.env;

/** Starts a process. `done` resolves to its exit code and output. */
export function start(command, args, { input = '', env, ...options } = {}) {
  const child = spawn(command, args, { cwd: ROOT, env: { ...plainEnv, ...env }, ...options });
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
