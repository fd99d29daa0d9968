import { DefinitionError } from '../core/errors/faults.js';
import { hasCode } from '../core/errors/thrown.js';
import { propertyOf } from '../core/values/type-guards.js';
import type { Exports } from './exports.js';

const { pathToFileURL } = process.getBuiltinModule('node:url');

/** Node's codes for a module that it cannot find or read, and that jiti may. */
const UNSUPPORTED = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_MODULE_NOT_FOUND',
  'ERR_UNSUPPORTED_DIR_IMPORT',
  'ERR_INVALID_MODULE_SPECIFIER',
  'ERR_PACKAGE_IMPORT_NOT_DEFINED',
  // Node imports TypeScript, but only where removing the types is enough.
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_INVALID_TYPESCRIPT_SYNTAX',
  'ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING',
  'ERR_IMPORT_ATTRIBUTE_MISSING',
];

/** Syntax errors have no code. This is the message for a decorator. */
const DECORATOR = /^Invalid or unexpected token$/;

/**
 * The messages for what a TypeScript compiler allows and Node does not: a type that is imported or
 * exported without `type`, and ES module syntax in a CommonJS package.
 */
const NEEDS_COMPILER =
  /^(The requested module|Named export|Export '|Cannot use import statement|Unexpected token 'export')/;

const isSyntaxError = (error: unknown, message: RegExp): boolean =>
  error instanceof SyntaxError && message.test(error.message);

async function compile(file: string): Promise<Exports> {
  return (await import('./jiti.js')).importWithJiti(file);
}

/** jiti takes a missing export for undefined, so a project of plain JavaScript keeps Node's error. */
async function compileIfTypeScript(file: string, refusal: unknown): Promise<Exports> {
  const { hasCompiledTypeScript } = await import('./jiti.js');
  return compile(file).finally(() => {
    if (!hasCompiledTypeScript()) throw refusal;
  });
}

async function load(file: string): Promise<Exports> {
  if (!/\.[cm]?js$/.test(file)) return compile(file);
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    if (hasCode(error, ...UNSUPPORTED) || isSyntaxError(error, DECORATOR)) return compile(file);
    if (propertyOf(process.features, 'typescript') && isSyntaxError(error, NEEDS_COMPILER))
      return compileIfTypeScript(file, error);
    throw error;
  }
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
