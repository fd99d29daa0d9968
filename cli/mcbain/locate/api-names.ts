import { kebabCase } from '../../../src/text/case.js';
import { moduleAt, moduleNamesIn, nearestProject, searchFolders } from './places.js';

const { readFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');

/** The APIs that can be asked for by name. Modules are only read, since most of them are no API. */
export function apiNames(cwd: string): string[] {
  const project = nearestProject(cwd);
  const found = searchFolders(cwd, project).flatMap((folder) =>
    moduleNamesIn(folder).flatMap((module) => {
      const source = readFileSync(moduleAt(join(folder, module)) ?? '', 'utf8');
      if (!/\bcreateApi\)?\(/.test(source)) return [];
      const names = Array.from(source.matchAll(/\bname: *['"`]([\w-]+)/g), ([, name = '']) => name);
      return names.find((name) => [name, kebabCase(name)].includes(module)) ?? module;
    }),
  );
  return [...(project?.apis.keys() ?? []), ...found];
}
