/** Where mcbain's own built files are. */
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A file that scripts/build.js puts beside this one. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(`./${name}.js`, import.meta.url));
}

/** The folder of the copy that a program imports, which need not be the one that is running. */
export function libraryFolder(entry: string): string {
  return dirname(createRequire(entry).resolve('mcbain'));
}
