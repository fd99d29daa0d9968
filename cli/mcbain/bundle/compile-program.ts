/** Joins a program's modules with esbuild. */
import { dirname, resolve } from 'node:path';
import type { Message, Metafile } from 'esbuild';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { propertyOf } from '../../../src/core/values/type-guards.js';
import { libraryFolder } from './library.js';
import { builtinsPlugin, discoverPlugin, entryPlugin, peersPlugin } from './plugins.js';
import type { Inspection } from './processes/inspect.js';

export type Esbuild = typeof import('esbuild');

export interface Compiled {
  /** The body of an async function. See `scriptOf` for the names that it expects. */
  readonly code: string;
  /** The absolute path of each module that is in it. */
  readonly files: readonly string[];
  /** It imports a module whose name is known only at run time. */
  readonly hasOpenImport: boolean;
}

export async function loadEsbuild(): Promise<Esbuild> {
  try {
    return await import('esbuild');
  } catch (cause) {
    if (!hasCode(cause, 'ERR_MODULE_NOT_FOUND')) throw cause;
    throw new BadRequest(
      'mcbain bundle needs the package esbuild. Install it: npm install --save-dev esbuild',
      { cause },
    );
  }
}

const OUTPUT = { target: 'node26', logLevel: 'silent', minifyWhitespace: true } as const;
const MARK = '__mcbain_dynamic_import__';

/**
 * A script from a code cache cannot use `import()`, so the file around it does that. Each `import(`
 * is marked, and esbuild replaces those that are code. The rest are in strings, and are restored.
 */
async function redirectImports({ transform }: Esbuild, code: string): Promise<string> {
  const marked = code.replace(/\bimport(?=\s*(\/\*.*?\*\/\s*)?\()/g, MARK);
  if (marked === code) return code;
  const result = await transform(marked, {
    ...OUTPUT,
    format: 'esm',
    treeShaking: false,
    define: { [MARK]: '__host.import' },
  });
  return result.code.replaceAll(MARK, 'import');
}

/** esbuild names each module's wrapper by its path. For one outside the project, that would show the builder's folders. */
const withoutOuterFolders = (code: string): string =>
  code.replace(/((?:__esm|__commonJS)\(\{(?:async ?)?")\.\.\/[^"]*\//g, '$1');

function describeFailure({ location, text }: Message): string {
  const addon = /"\.node" files: (.*)/.exec(text)?.[1];
  const problem = addon ? `${addon} is a native addon, which a bundle cannot hold.` : text;
  return location && location.file !== '<stdin>'
    ? `${location.file}:${location.line}: ${problem}`
    : problem;
}

const importsNats = ({ inputs }: Metafile): boolean =>
  Object.values(inputs).some(({ imports }) =>
    imports.some(({ original }) => original === 'mcbain/nats' || original === 'mcbain/events'),
  );

export async function compileProgram(
  esbuild: Esbuild,
  entry: string,
  inspection: Inspection,
  cwd: string,
  usesNats = inspection.isRemote,
): Promise<Compiled> {
  const folder = dirname(entry);
  const { outputFiles, metafile } = await esbuild
    .build({
      ...OUTPUT,
      stdin: {
        contents: "import 'mcbain:expose'; import 'mcbain:program';",
        resolveDir: folder,
      },
      absWorkingDir: cwd,
      bundle: true,
      write: false,
      metafile: true,
      platform: 'node',
      // Only this format has top-level await.
      format: 'esm',
      define: { 'import.meta': '__meta' },
      plugins: [
        entryPlugin(entry),
        builtinsPlugin,
        peersPlugin(libraryFolder(entry), usesNats),
        discoverPlugin(inspection.topicFolders, folder),
      ],
    })
    .catch((error) => {
      const messages = propertyOf(error, 'errors');
      throw Array.isArray(messages) ? new Error(messages.map(describeFailure).join('\n')) : error;
    });
  if (!usesNats && importsNats(metafile))
    return compileProgram(esbuild, entry, inspection, cwd, true);
  const code = await redirectImports(esbuild, withoutOuterFolders(outputFiles[0]?.text ?? ''));
  const files = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .filter((name) => !/^(\w{2,}:|<stdin>)/.test(name))
    .map((name) => resolve(cwd, name));
  return { code, files, hasOpenImport: code.includes('__host.import') };
}
