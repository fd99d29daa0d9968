/** Where the module of an API may be. */
import { BadRequest } from '../../../src/core/errors/errors.js';
import { isHash, propertyOf } from '../../../src/core/values/type-guards.js';
import { MODULE_EXTENSIONS } from '../../../src/load/extensions.js';
import { foldersUpFrom, namesIn } from '../../../src/load/folders.js';
import { readJson } from './read-json.js';

const { statSync } = process.getBuiltinModule('node:fs');
const { dirname, extname, join, resolve } = process.getBuiltinModule('node:path');
const { fileURLToPath } = process.getBuiltinModule('node:url');

const SOURCE_FOLDERS = ['.', 'src', 'lib'];

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false; // a part of the path is a file, or may not be entered
  }
}

/** The module at a path, which may leave out its extension or name a folder with an index. */
export function moduleAt(path: string): string | undefined {
  const stems = [path.replace(/\.[cm]?js$/, ''), join(path, 'index')];
  const files = stems.flatMap((stem) => MODULE_EXTENSIONS.map((extension) => stem + extension));
  return [...(extname(path) ? [path] : []), ...files].find(isFile);
}

/** The package.json of a package that is installed for this folder. */
function installedFile(name: string, cwd: string): string | undefined {
  return foldersUpFrom(cwd)
    .map((folder) => join(folder, 'node_modules', name, 'package.json'))
    .find(isFile);
}

/** The entry module of a package that is installed for this folder. */
export async function packageModule(name: string, cwd: string): Promise<string | undefined> {
  const [root = name] = /^(@[^/]+\/)?[^/]+/.exec(name) ?? [];
  if (!installedFile(root, cwd)) return undefined;
  const { resolvePackage } = await import('../../../src/load/jiti.js');
  const url = resolvePackage(name, join(cwd, 'package.json'));
  return url?.startsWith('file:') ? fileURLToPath(url) : url;
}

/** The module that a path or the name of a package stands for. */
export async function moduleNamed(name: string, cwd: string): Promise<string | undefined> {
  return (
    moduleAt(resolve(cwd, name)) ?? (/^[./]/.test(name) ? undefined : packageModule(name, cwd))
  );
}

export interface Project {
  /** Its package.json. */
  readonly file: string;
  /** Its `"mcbain"` field: the module of each API. */
  readonly apis: ReadonlyMap<string, string>;
}

/** Undefined if the `"mcbain"` field is not a map of names to paths. */
function projectAt(file: string): Project | undefined {
  const mcbain = propertyOf(readJson(file), 'mcbain') ?? {};
  const entries = Object.entries(mcbain);
  const isMap = isHash(mcbain) && entries.every(([, path]) => typeof path === 'string');
  return isMap ? { file, apis: new Map(entries as [string, string][]) } : undefined;
}

export function nearestProject(cwd: string): Project | undefined {
  const file = foldersUpFrom(cwd)
    .map((folder) => join(folder, 'package.json'))
    .find(isFile);
  if (!file) return undefined;
  const project = projectAt(file);
  if (project) return project;
  throw new BadRequest(
    `"mcbain" in ${file} must map names to paths, like { "MyAPI": "./src/api.ts" }.`,
  );
}

const DEPENDENCY_FIELDS = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'peerDependencies',
];

/** The installed direct dependencies, but for mcbain: its examples must not stand in for a user's API. */
export function dependenciesOf(project: Project | undefined): Project[] {
  if (!project) return [];
  const json = readJson(project.file);
  const names = new Set(
    DEPENDENCY_FIELDS.flatMap((field) => Object.keys(propertyOf(json, field) ?? {})),
  );
  names.delete('mcbain');
  return [...names].flatMap((name) => {
    const file = installedFile(name, dirname(project.file));
    return (file && projectAt(file)) || [];
  });
}

/** The folders to search by name: those of the working folder, then those of its project. */
export function searchFolders(cwd: string, project: Project | undefined): string[] {
  const roots = project ? [cwd, dirname(project.file)] : [cwd];
  return [...new Set(roots.flatMap((root) => SOURCE_FOLDERS.map((folder) => join(root, folder))))];
}

/** The names under which the modules in a folder could be asked for. */
export function moduleNamesIn(folder: string): string[] {
  const names = namesIn(folder).map((name) => name.replace(/\.[cm]?[jt]s$/, ''));
  return [...new Set(names)].filter((name) => !name.includes('.') && moduleAt(join(folder, name)));
}
