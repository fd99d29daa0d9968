/** The APIs that a project has, found without running any module. */
import { kebabCase } from '../../../src/text/case.js';
import {
  dependenciesOf,
  moduleAt,
  moduleNamesIn,
  nearestProject,
  searchFolders,
} from './places.js';

const { readFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');

/** One name for each module that calls `createApi`. Modules are only read, since most of them are no API. */
function namesInFolders(folders: readonly string[]): string[] {
  const byFile = new Map<string, string>();
  for (const folder of folders) {
    for (const module of moduleNamesIn(folder)) {
      const file = moduleAt(join(folder, module)) ?? '';
      const source = readFileSync(file, 'utf8');
      if (byFile.has(file) || !/\bcreateApi\)?\(/.test(source)) continue;
      const names = Array.from(source.matchAll(/\bname: *['"`]([\w-]+)/g), ([, name = '']) => name);
      byFile.set(file, names.find((name) => [name, kebabCase(name)].includes(module)) ?? module);
    }
  }
  return [...byFile.values()];
}

/** The APIs that can be asked for by name. */
export function apiNames(cwd: string): string[] {
  const project = nearestProject(cwd);
  const names = [
    ...(project?.apis.keys() ?? []),
    ...namesInFolders(searchFolders(cwd, project)),
    ...dependenciesOf(project).flatMap(({ apis }) => [...apis.keys()]),
  ];
  return [...new Set(names)];
}

/**
 * The APIs that may be loaded without being named: those that the project declares, or else its only
 * one. Of several modules that call `createApi`, some may be scripts that must not run.
 */
export function ownApiNames(cwd: string): string[] {
  const project = nearestProject(cwd);
  if (project?.apis.size) return [...project.apis.keys()];
  const found = namesInFolders(searchFolders(cwd, project));
  return found.length === 1 ? found : [];
}
