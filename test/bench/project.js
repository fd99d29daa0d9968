import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist/bin.js');

const folders = [];
process.once('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

function place(...parts) {
  const path = join(...parts);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

/**
 * A temporary ESM project with the built package, valibot and `dependencies` linked in.
 * It is removed when the process exits.
 *
 * @param {Record<string, string | object>} files By path. An object is written as JSON.
 * @param {string[]} dependencies
 * @param {string} mcbain The folder of the package to link in.
 * @returns {string} The folder.
 */
export function createProject(files, dependencies = [], mcbain = ROOT) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'mcbain-bench-')));
  folders.push(folder);
  for (const [path, content] of Object.entries({ 'package.json': { type: 'module' }, ...files })) {
    const text = typeof content === 'string' ? content : JSON.stringify(content);
    writeFileSync(place(folder, path), text);
  }
  for (const name of ['mcbain', 'valibot', ...dependencies]) {
    const source = name === 'mcbain' ? mcbain : join(ROOT, 'node_modules', name);
    symlinkSync(source, place(folder, 'node_modules', name), 'junction');
  }
  return folder;
}
