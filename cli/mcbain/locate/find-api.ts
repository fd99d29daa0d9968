import type { AnyApi } from '../../../src/core/api/api.types.js';
import { isApi } from '../../../src/core/api/create-api.js';
import { bundleHooks, setBundleHooks } from '../../../src/core/declare/bundling.js';
import { BadRequest, NotFound } from '../../../src/core/errors/errors.js';
import { nearMiss } from '../../../src/core/errors/near-miss.js';
import { type Exports, exportCandidates } from '../../../src/load/exports.js';
import { importModule } from '../../../src/load/import-module.js';
import { kebabCase } from '../../../src/text/case.js';
import { apiNames, ownApiNames } from './api-names.js';
import {
  dependenciesOf,
  moduleAt,
  moduleNamed,
  moduleNamesIn,
  nearestProject,
  type Project,
  packageModule,
  searchFolders,
} from './places.js';

const { dirname, join, relative } = process.getBuiltinModule('node:path');

function notFound(name: string, cwd: string): NotFound {
  const project = nearestProject(cwd);
  const folders = searchFolders(cwd, project);
  const spellings = [...new Set([name, kebabCase(name)])].join(' or ');
  const places = [
    project ? `"mcbain" in ${project.file}` : 'a package.json (there is none)',
    `${spellings}, as a file or a folder's index, in ${folders.map((folder) => relative(cwd, folder) || '.').join(', ')}`,
    `an installed package named ${spellings}, or "mcbain" in a direct dependency`,
  ];
  const known = [...apiNames(cwd), ...folders.flatMap(moduleNamesIn)];
  return new NotFound(
    `Cannot find an API named ${name}. Looked for:\n${places.map((place) => `  ${place}\n`).join('')}Name its module with --api <file or package>.`,
    { suggestion: nearMiss(name, known) ?? nearMiss(kebabCase(name), known) },
  );
}

async function declaredModule({ file, apis }: Project, name: string): Promise<string> {
  const mapped = apis.get(name) ?? '';
  const module = await moduleNamed(mapped, dirname(file));
  if (module) return module;
  throw new NotFound(`${file} says that ${name} is at ${mapped}, but no module is there`);
}

async function moduleOfApi(name: string, cwd: string): Promise<string | undefined> {
  const project = nearestProject(cwd);
  if (project?.apis.has(name)) return declaredModule(project, name);
  const spellings = [...new Set([name, kebabCase(name)])];
  for (const folder of searchFolders(cwd, project)) {
    const file = spellings.map((spelling) => moduleAt(join(folder, spelling))).find(Boolean);
    if (file) return file;
  }
  for (const spelling of spellings) {
    const file = await packageModule(spelling, cwd);
    if (file) return file;
  }
  const declaring = dependenciesOf(project).filter(({ apis }) => apis.has(name));
  if (declaring.length < 2) return declaring[0] && declaredModule(declaring[0], name);
  const modules = await Promise.all(declaring.map((one) => declaredModule(one, name)));
  const options = modules.map((module) => `\n  --api ${relative(cwd, module)}`).join('');
  throw new BadRequest(`Several dependencies declare ${name}. Give one of these:${options}`);
}

function apisIn(exports: Exports): AnyApi[] {
  const values = [exports, exports?.default].flatMap((from) => Object.values(from ?? {}));
  // A module may export its API both as it is and opened.
  return [...new Set(values)].filter(isApi).filter((api) => !api['~api'].isOpened);
}

interface Located {
  readonly api: AnyApi;
  /** The module alone, without a name, gives this API. */
  readonly isDefault: boolean;
}

function apiIn(exports: Exports, name: string | undefined, file: string): Located {
  const all = apisIn(exports);
  const byDefault =
    exportCandidates(exports, 'default').find(isApi) ?? (all.length === 1 ? all[0] : undefined);
  const api =
    (name === undefined ? undefined : exportCandidates(exports, name).find(isApi)) ??
    all.find((candidate) => candidate.name === name) ??
    byDefault;
  if (api) return { api, isDefault: api === byDefault };
  const found =
    all.length > 0
      ? `It exports ${all.map((other) => other.name).join(', ')}`
      : 'Export the result of createApi()';
  throw new NotFound(
    `${file} has no API as its default export${name ? ` or as ${name}` : ''}. ${found}.`,
  );
}

/** The API that each entry file gave to `runCli`. A module runs once, but may be asked for again. */
const programApis = new Map<string, unknown>();

/** A program's entry file calls `runCli`, which would take this command's arguments for its own. */
async function importWithoutRunning(file: string): Promise<Exports> {
  const outer = bundleHooks();
  setBundleHooks({
    ...outer,
    async runCli(given) {
      programApis.set(file, given);
      return 0;
    },
  });
  try {
    const exports = await importModule(file);
    const source = programApis.get(file);
    return isApi(source) && apisIn(exports).length === 0 ? { default: source } : exports;
  } finally {
    setBundleHooks(outer);
  }
}

/** Whether a word on the command line is the path of a module, rather than the name of an API. */
export function isPath(word: string): boolean {
  return /^(\.{1,2}([/\\]|$)|[/\\]|[A-Za-z]:[/\\])|\.([cm]?[jt]s|json|JSON)$/.test(word);
}

type Wanted = { readonly name?: string | undefined; readonly module?: string | undefined };

/** The project's own API with this name, in a module that is called something else. */
async function ownApiNamed(name: string, cwd: string): Promise<Located> {
  for (const own of ownApiNames(cwd)) {
    const file = await moduleOfApi(own, cwd);
    const api = file && apisIn(await importWithoutRunning(file)).find((one) => one.name === name);
    if (api) return { api, isDefault: false };
  }
  throw notFound(name, cwd);
}

/** Loads an API from the module that the user named, or else finds its module by the API's name. */
export async function locateApi({ name, module }: Wanted, cwd: string): Promise<Located> {
  const file = await (module === undefined
    ? moduleOfApi(name ?? '', cwd)
    : moduleNamed(module, cwd));
  if (file) return apiIn(await importWithoutRunning(file), name, file);
  if (module === undefined) return ownApiNamed(name ?? '', cwd);
  throw new NotFound(`Cannot find ${module} as a module or an installed package, from ${cwd}`);
}

export async function findApi(wanted: Wanted, cwd: string): Promise<AnyApi> {
  return (await locateApi(wanted, cwd)).api;
}
