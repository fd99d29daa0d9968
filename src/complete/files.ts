import type { Dirent } from 'node:fs';
import type { Answer, CompletionWord, FileFilter } from '../core/declare/completion.types.js';
import { createMatcher, isSettingOn, type MatchOptions } from './match.js';

const { readdirSync, statSync } = process.getBuiltinModule('node:fs');
const { resolve } = process.getBuiltinModule('node:path');

export interface FileOptions extends FileFilter, MatchOptions {
  /** The base of relative paths. By default, the working folder. */
  readonly cwd?: string;
}

/** How many folders an abbreviated path may expand to. More would be slow, and no help. */
const MAX_FOLDERS = 200;

function pathOf(typed: string, { cwd = '.', env = process.env }: FileOptions): string {
  return resolve(
    cwd,
    typed.replace(/^~(?=\/)/, () => env.HOME ?? '~'),
  );
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The paths in a folder that match a name. A folder's path ends in a slash. */
function entriesOf(folder: string, name: string, options: FileOptions): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(pathOf(folder, options), { withFileTypes: true });
  } catch {
    return []; // missing or unreadable
  }
  const fits = createMatcher(name, options);
  return entries
    .filter((entry) => fits(entry.name) && (name.startsWith('.') || !entry.name.startsWith('.')))
    .map((entry) => {
      const path = folder + entry.name;
      return entry.isDirectory() || (entry.isSymbolicLink() && isFolder(pathOf(path, options)))
        ? `${path}/`
        : path;
    });
}

function pathsFor(word: string, options: FileOptions): string[] {
  const start = word.lastIndexOf('/') + 1;
  const folder = word.slice(0, start);
  const mayExpand =
    isSettingOn('EXP_IM_PATH', options) && folder !== '' && !isFolder(pathOf(folder, options));
  const folders = mayExpand
    ? pathsFor(folder.slice(0, -1), options).filter((path) => path.endsWith('/'))
    : [folder];
  return folders.slice(0, MAX_FOLDERS).flatMap((one) => entriesOf(one, word.slice(start), options));
}

/**
 * The files and folders that match the word. If a completer returns this answer unchanged, they are
 * listed on the user's machine, even when it runs on a server.
 */
export function completeFiles(word: string, options: FileOptions = {}): Answer {
  const { onlyFolders, extensions } = options;
  const isWanted = (path: string): boolean =>
    path.endsWith('/') ||
    (!onlyFolders &&
      (extensions?.some((end) => path.toLowerCase().endsWith(end.toLowerCase())) ?? true));
  return {
    files: { onlyFolders, extensions },
    get words(): CompletionWord[] {
      const paths = /(^|\/)\.\.$|^~$/.test(word) ? [`${word}/`] : pathsFor(word, options);
      return paths
        .filter(isWanted)
        .sort()
        .map((path) => ({ word: path }));
    },
  };
}
