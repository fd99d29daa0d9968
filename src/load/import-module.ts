import type { Jiti } from 'jiti';
import { DefinitionError } from '../core/errors/errors.js';
import { hasCode, propertyOf } from '../core/errors/thrown.js';
import { requireJiti } from './require-jiti.cjs';

const { pathToFileURL } = process.getBuiltinModule('node:url');

/** Node raises these before it runs any of the module, as for JavaScript that imports TypeScript. */
const UNRESOLVED = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_MODULE_NOT_FOUND',
  'ERR_UNSUPPORTED_DIR_IMPORT',
];

export type Exports = Readonly<Record<string, unknown>>;

let jiti: Jiti | undefined;

export function getJiti(): Jiti {
  // Required, not imported: Node would first scan the whole of jiti for its exports.
  jiti ??= requireJiti().createJiti(import.meta.url, { interopDefault: false });
  return jiti;
}

async function load(file: string): Promise<Exports> {
  if (/\.[cm]?js$/.test(file)) {
    try {
      return await import(pathToFileURL(file).href);
    } catch (error) {
      if (!hasCode(error, ...UNRESOLVED)) throw error;
    }
  }
  return getJiti().import(file);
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

/** The values that an export may be. CommonJS, compiled from ESM or not, nests it under `default`. */
export function exportCandidates(exports: Exports, name: string): unknown[] {
  const inner = exports?.default;
  return name === 'default'
    ? [exports, inner, propertyOf(inner, name)]
    : [exports?.[name], propertyOf(inner, name)];
}
