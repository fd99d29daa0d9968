import * as v from 'valibot';
import { keywords, rule } from './parts.js';
import { isWellFormed } from './path.js';

const { homedir } = process.getBuiltinModule('node:os');

const NAME_MAX = 255;

function isDirname(name: string): boolean {
  return isWellFormed(name) && name.split('/').every((part) => Buffer.byteLength(part) <= NAME_MAX);
}

function normalizeDirname(name: string): string {
  return name
    .replace(/^~(?=\/|$)/, () => homedir())
    .replace(/\/+/g, '/')
    .replace(/(?<=.)\/$/s, '');
}

/** The name of a folder, which need not exist. `~` is expanded, and needless slashes are dropped. */
export function unixDirname(): v.GenericSchema<string> {
  return v.pipe(
    v.string(),
    rule(
      'unix_dirname',
      isDirname,
      `must be a folder name, without NUL or a part over ${NAME_MAX} bytes`,
    ),
    v.transform(normalizeDirname),
    keywords({ 'x-filesystem': 'folder' }),
  );
}
