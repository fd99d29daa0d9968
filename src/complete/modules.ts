import type { Answer } from '../core/declare/completion.types.js';
import { foldersUpFrom, namesIn } from '../load/folders.js';
import { folderPath, listModules } from '../load/list-modules.js';
import { completeList, type MatchOptions } from './match.js';

const { join, resolve } = process.getBuiltinModule('node:path');

export interface ModuleOptions extends MatchOptions {
  /** The folder of the modules. With `namespace`, where to look from. By default, the working folder. */
  readonly from?: string | URL;
  /** What the names of installed packages start with, such as `@acme/` or `eslint-plugin-`. */
  readonly namespace?: string;
}

function packagesFor(folder: string): string[] {
  return foldersUpFrom(resolve(folder))
    .map((above) => join(above, 'node_modules'))
    .flatMap((modules) =>
      namesIn(modules).flatMap((name) =>
        name.startsWith('@')
          ? namesIn(join(modules, name)).map((inner) => `${name}/${inner}`)
          : name,
      ),
    )
    .filter((name) => !name.startsWith('.'));
}

/**
 * Completes the modules under a folder, like `num/pattern-count`, or the packages in a namespace,
 * without its prefix.
 */
export function completeModules(word: string, options: ModuleOptions): Answer {
  const { from = '.', namespace } = options;
  if (namespace === undefined)
    return completeList(word, listModules(folderPath(from)).keys(), options);
  const names = packagesFor(folderPath(from)).filter((name) => name.startsWith(namespace));
  return completeList(word, names.map((name) => name.slice(namespace.length)).sort(), options);
}
