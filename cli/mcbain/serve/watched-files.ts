/**
 * Notices that a module has changed. It polls by path, and so also sees an editor that saves by
 * rename, a file that comes back, and a folder that is mounted into a container.
 */
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { MODULE_EXTENSIONS } from '../../../src/load/extensions.js';

/** The search for a fix looks at no more files and folders than this. */
const MAX_ENTRIES = 5000;
const EXTENSIONS = [...MODULE_EXTENSIONS, '.json'];

/** Differs after any change to the file. Empty if it is missing. */
function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return '';
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return []; // it has been removed, or is someone else's
  }
}

/** The files under these folders that could be imported, the nearest first. */
function modulesUnder(roots: readonly string[]): string[] {
  const [folders, files] = [new Set(roots), [] as string[]];
  let seen = 0;
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (++seen > MAX_ENTRIES) return files;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.add(join(folder, entry.name));
      else if (EXTENSIONS.includes(extname(entry.name))) files.push(join(folder, entry.name));
    }
  }
  return files;
}

/** The modules of one run of the server. */
export class WatchedFiles {
  readonly #stamps = new Map<string, string>();
  readonly #before: ReadonlyMap<string, string>;
  #searched: readonly string[] = [];

  /** Those of the last run are stamped before this one reads them, so that no edit falls in between. */
  constructor(last?: WatchedFiles) {
    const files = last ? [...last.#stamps.keys()] : [];
    this.#before = new Map(files.map((file) => [file, stampOf(file)]));
  }

  add(file: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, this.#before.get(file) ?? stampOf(file));
  }

  /** After a failure, the fix may be in a module that was never loaded, or that does not exist yet. */
  widen(cwd: string): void {
    this.#searched = [...new Set([...[...this.#stamps.keys()].map(dirname), cwd])];
    for (const file of [...this.#before.keys(), ...modulesUnder(this.#searched)]) this.add(file);
  }

  /** A file that has changed, if there is one. */
  findChange(): string | undefined {
    for (const [file, stamp] of this.#stamps) if (stampOf(file) !== stamp) return file;
    return modulesUnder(this.#searched).find((file) => !this.#stamps.has(file));
  }
}
