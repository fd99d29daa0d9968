import type { TsConfigJsonResolved } from 'get-tsconfig';
import { messageOf } from '../core/errors/thrown.js';
import { foldersUpFrom } from './folders.js';
import { requireGetTsconfig } from './loader-libraries.cjs';
import { withBuiltins } from './with-builtins.js';

const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { basename, dirname, join } = process.getBuiltinModule('node:path');

export interface Tsconfig {
  readonly file?: string;
  /** With those of the files that it extends. */
  readonly options: NonNullable<TsConfigJsonResolved['compilerOptions']>;
  /** Why it cannot be used. That fails only a module that needs it, as a base may be a dev dependency. */
  readonly problem?: string;
}

const byFile = new Map<string, Tsconfig>();

function readTsconfig(file: string): Tsconfig {
  try {
    if (readFileSync(file).includes(0)) throw new Error('It is UTF-16. Save it as UTF-8.');
    const { createPathsMatcher, parseTsconfig } = withBuiltins(requireGetTsconfig);
    const config = parseTsconfig(file);
    createPathsMatcher({ path: file, config }); // throws for malformed `paths`
    return { file, options: config.compilerOptions ?? {} };
  } catch (error) {
    return { file, options: {}, problem: `${file} could not be used: ${messageOf(error)}` };
  }
}

/** The tsconfig.json nearest a module. That of a project does not apply to its dependencies. */
export function tsconfigOf(module: string): Tsconfig {
  for (const folder of foldersUpFrom(dirname(module))) {
    if (basename(folder) === 'node_modules') break;
    const file = join(folder, 'tsconfig.json');
    if (!existsSync(file)) continue;
    const tsconfig = byFile.get(file) ?? readTsconfig(file);
    byFile.set(file, tsconfig);
    return tsconfig;
  }
  return { options: {} };
}
