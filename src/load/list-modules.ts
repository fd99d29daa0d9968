import { MODULE_EXTENSIONS } from './extensions.js';

const { readdirSync, realpathSync, statSync } = process.getBuiltinModule('node:fs');
const { extname, join, resolve, sep } = process.getBuiltinModule('node:path');
const { fileURLToPath } = process.getBuiltinModule('node:url');

/** Hidden and private files, declarations, tests and dependencies. */
export const IGNORED = /^[._]|\.(d|test|test-d|spec)\.[cm]?[jt]s$|^(node_modules|__tests__)$/;

export function folderPath(folder: string | URL): string {
  return String(folder).startsWith('file:') ? fileURLToPath(folder) : resolve(String(folder));
}

/** The file of each module under a folder, by a name like `num/pattern-count`. Links out of it are not followed. */
export function listModules(folder: string): Map<string, string> {
  const modules = new Map<string, string>();
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return modules;
  const root = realpathSync(folder);

  function visit(current: string, prefix: string, above: readonly string[]): void {
    for (const name of readdirSync(current).sort()) {
      const stats = IGNORED.test(name)
        ? undefined
        : statSync(join(current, name), { throwIfNoEntry: false });
      const real = stats && realpathSync(join(current, name));
      if (!real?.startsWith(root + sep) || above.includes(real)) continue;
      const extension = extname(name);
      if (stats?.isDirectory()) visit(real, `${prefix}${name}/`, [...above, real]);
      else if (MODULE_EXTENSIONS.includes(extension))
        modules.set(prefix + name.slice(0, -extension.length), real);
    }
  }
  visit(root, '', []);
  return modules;
}
