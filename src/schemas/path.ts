import type { BigIntStats } from 'node:fs';
import * as v from 'valibot';
import { checkKeys, throwDefinitionError } from '../core/errors/declaring.js';
import { keywords, rule } from './parts.js';

const { statSync } = process.getBuiltinModule('node:fs');

export interface PathOptions {
  /** `true`: something must be there. `false`: nothing may be. */
  readonly exists?: boolean;
  /** A file must be there. */
  readonly isFile?: boolean;
  /** A folder must be there. */
  readonly isDir?: boolean;
}

function stat(path: string): BigIntStats | undefined {
  try {
    // After a plain stat of a pipe, Node stops following links, and so misses linked packages.
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined; // too long, not allowed, or inside a file: nothing usable is there
  }
}

export function isWellFormed(path: string): boolean {
  return path !== '' && !path.includes('\0');
}

/** A path on the machine that runs the method, relative to its working folder. Links are followed. */
export function path(options: PathOptions = {}): v.GenericSchema<string> {
  checkKeys('path()', 'option', options, ['exists', 'isFile', 'isDir']);
  const { exists, isFile, isDir } = options;
  if ([exists === false, isFile, isDir].filter(Boolean).length > 1) {
    throwDefinitionError('path()', 'choose one of isFile, isDir and exists: false.');
  }
  const check = isFile
    ? rule('is_file', (given: string) => stat(given)?.isFile() ?? false, 'must be a file')
    : isDir
      ? rule('is_dir', (given: string) => stat(given)?.isDirectory() ?? false, 'must be a folder')
      : exists
        ? rule('exists', (given: string) => stat(given) !== undefined, 'must exist')
        : exists === false
          ? rule(
              'absent',
              (given: string) => isWellFormed(given) && !stat(given),
              'must not exist yet',
            )
          : rule('path', isWellFormed, 'must be a path');
  return v.pipe(v.string(), check, keywords({ 'x-filesystem': isDir ? 'folder' : 'path' }));
}
