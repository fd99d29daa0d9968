import { DefinitionError } from '../core/errors/faults.js';
import { hasCode } from '../core/errors/thrown.js';
import type { Exports } from './exports.js';

const { pathToFileURL } = process.getBuiltinModule('node:url');

/** Node raises these before it runs any of the module, as for JavaScript that imports TypeScript. */
const UNRESOLVED = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_MODULE_NOT_FOUND',
  'ERR_UNSUPPORTED_DIR_IMPORT',
  'ERR_INVALID_MODULE_SPECIFIER',
  'ERR_PACKAGE_IMPORT_NOT_DEFINED',
];

/** Node's words for a decorator, which they do not name. */
function isInvalidToken(error: unknown): boolean {
  return error instanceof SyntaxError && error.message === 'Invalid or unexpected token';
}

async function load(file: string): Promise<Exports> {
  if (/\.[cm]?js$/.test(file)) {
    try {
      return await import(pathToFileURL(file).href);
    } catch (error) {
      if (!hasCode(error, ...UNRESOLVED) && !isInvalidToken(error)) throw error;
    }
  }
  return (await import('./jiti.js')).importWithJiti(file);
}

/** Loads a TypeScript or JavaScript module, ESM or CommonJS. */
export async function importModule(file: string): Promise<Exports> {
  try {
    return await load(file);
  } catch (cause) {
    const reason = String(cause)
      .replace(/^Error: |\nRequire stack:.*/gs, '')
      .trim();
    throw new DefinitionError(`Cannot load ${file}: ${reason}`, { cause });
  }
}
