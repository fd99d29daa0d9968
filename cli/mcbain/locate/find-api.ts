import type { AnyApi } from '../../../src/core/api/api.types.js';
import { isApi } from '../../../src/core/api/create-api.js';
import { bundleHooks, setBundleHooks } from '../../../src/core/declare/bundling.js';
import { NotFound } from '../../../src/core/errors/errors.js';
import { nearMiss } from '../../../src/core/errors/near-miss.js';
import { type Exports, exportCandidates } from '../../../src/load/exports.js';
import { importModule } from '../../../src/load/import-module.js';
import { kebabCase } from '../../../src/text/case.js';
import {
  moduleAt,
  moduleNamed,
  moduleNamesIn,
  nearestProject,
  type Project,
  packageModule,
  searchFolders,
} from './places.js';

const { dirname, join, relative } = process.getBuiltinModule('node:path');

function notFound(name: string, cwd: string, project: Project | undefined): NotFound {
  const folders = searchFolders(cwd, project);
  const spellings = [...new Set([name, kebabCase(name)])].join(' or ');
  const places = [
    project ? `"mcbain" in ${project.file}` : 'a package.json (there is none)',
    `${spellings}, as a file or a folder's index, in ${folders.map((folder) => relative(cwd, folder) || '.').join(', ')}`,
    `an installed package named ${spellings}`,
  ];
  const known = [...(project?.apis.keys() ?? []), ...folders.flatMap(moduleNamesIn)];
  return new NotFound(
    `Cannot find an API named ${name}. Looked for:\n${places.map((place) => `  ${place}\n`).join('')}Name its module with --api <file or package>.`,
    { suggestion: nearMiss(name, known) ?? nearMiss(kebabCase(name), known) },
  );
}

async function moduleOfApi(name: string, cwd: string): Promise<string> {
  const project = nearestProject(cwd);
  const mapped = project?.apis.get(name);
  if (project && mapped !== undefined) {
    const file = await moduleNamed(mapped, dirname(project.file));
    if (file) return file;
    throw new NotFound(`${project.file} says that ${name} is at ${mapped}, but no module is there`);
  }
  const spellings = [...new Set([name, kebabCase(name)])];
  for (const folder of searchFolders(cwd, project)) {
    const file = spellings.map((spelling) => moduleAt(join(folder, spelling))).find(Boolean);
    if (file) return file;
  }
  for (const spelling of spellings) {
    const file = await packageModule(spelling, cwd);
    if (file) return file;
  }
  throw notFound(name, cwd, project);
}

function apisIn(exports: Exports): AnyApi[] {
  const values = [exports, exports?.default].flatMap((from) => Object.values(from ?? {}));
  return [...new Set(values)].filter(isApi);
}

function apiIn(exports: Exports, name: string | undefined, file: string): AnyApi {
  const all = apisIn(exports);
  const api =
    (name === undefined ? undefined : exportCandidates(exports, name).find(isApi)) ??
    all.find((candidate) => candidate.name === name) ??
    exportCandidates(exports, 'default').find(isApi) ??
    (name === undefined && all.length === 1 ? all[0] : undefined);
  if (api) return api;
  const found =
    all.length > 0
      ? `It exports ${all.map((other) => other.name).join(', ')}`
      : 'Export the result of createApi()';
  throw new NotFound(
    `${file} has no API as its default export${name ? ` or as ${name}` : ''}. ${found}.`,
  );
}

/** A program's entry file calls `runCli`, which would take this command's arguments for its own. */
async function importWithoutRunning(file: string): Promise<Exports> {
  let source: unknown;
  const outer = bundleHooks();
  setBundleHooks({
    ...outer,
    async runCli(given) {
      source = given;
      return 0;
    },
  });
  try {
    const exports = await importModule(file);
    return isApi(source) && apisIn(exports).length === 0 ? { default: source } : exports;
  } finally {
    setBundleHooks(outer);
  }
}

/** Whether a word on the command line is the path of a module, rather than the name of an API. */
export function isPath(word: string): boolean {
  return /^(\.{1,2}([/\\]|$)|[/\\]|[A-Za-z]:[/\\])|\.([cm]?[jt]s|json|JSON)$/.test(word);
}

/** Loads an API from the module that the user named, or else finds its module by the API's name. */
export async function findApi(
  { name, module }: { name?: string | undefined; module?: string | undefined },
  cwd: string,
): Promise<AnyApi> {
  const file = await (module === undefined
    ? moduleOfApi(name ?? '', cwd)
    : moduleNamed(module, cwd));
  if (!file)
    throw new NotFound(`Cannot find ${module} as a module or an installed package, from ${cwd}`);
  return apiIn(await importWithoutRunning(file), name, file);
}
