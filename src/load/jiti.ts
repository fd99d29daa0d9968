/** jiti, set up to follow the tsconfig.json of each module that it compiles. */
import type { Jiti, JitiOptions } from 'jiti';
import { hasCode, messageOf } from '../core/errors/thrown.js';
import { propertyOf } from '../core/values/type-guards.js';
import { compileModule, decoratorOptions, type Transform } from './decorators.js';
import { requireJiti } from './loader-libraries.cjs';
import { tsconfigOf } from './tsconfig.js';
import { withBuiltins } from './with-builtins.js';

function createJiti(file: string, options?: JitiOptions): Jiti {
  return withBuiltins(requireJiti).createJiti(file, { interopDefault: false, ...options });
}

/** Compiles through jiti's cache on disk, which is keyed by the source text alone. */
function cachedTransform(entry: string): Transform {
  const cache = createJiti(entry);
  const babel = cache.options.transform as Transform; // jiti always fills it in
  cache.options.transform = (module) => {
    const file = module.filename ?? entry;
    return compileModule(
      module,
      tsconfigOf(file),
      (given) => withBuiltins(() => babel(given)),
      (name) => createJiti(file, { fsCache: false })(name),
    );
  };
  return (module) => {
    const options = JSON.stringify(decoratorOptions(tsconfigOf(module.filename ?? entry)));
    const key = module.ts && module.source.includes('@') ? `\n// ${options}` : '';
    return { code: cache.transform({ ...module, source: module.source + key }) };
  };
}

let hasMetTypeScript = false;

export const hasCompiledTypeScript = (): boolean => hasMetTypeScript;

function createLoader(entry: string): Jiti {
  const transform = cachedTransform(entry);
  let hasPathsReader = false;
  const jiti = createJiti(entry, {
    fsCache: false,
    transform(module) {
      if (module.ts) hasMetTypeScript = true;
      // jiti reads this next, for the imports of this module. With `true` it would fail on any
      // tsconfig.json that it cannot read, such as one that a dependency was published with.
      const { file = false, options } = tsconfigOf(module.filename ?? entry);
      const tsconfigPaths = options.paths || options.baseUrl ? file : false;
      jiti.options.tsconfigPaths = tsconfigPaths;
      if (tsconfigPaths && !hasPathsReader) {
        // jiti loads its reader of tsconfig.json on first use, when a bundle would lack `require`.
        withBuiltins(() => createJiti(entry, { fsCache: false, tsconfigPaths }));
        hasPathsReader = true;
      }
      return transform(module);
    },
  });
  return jiti;
}

let loader: Jiti | undefined;

/** Compiles and runs a module, given its absolute path. */
export async function importWithJiti<TExports>(file: string): Promise<TExports> {
  loader ??= createLoader(file);
  try {
    return await loader.import(file);
  } catch (cause) {
    if (!hasCode(cause, 'MODULE_NOT_FOUND')) throw cause;
    const importer = propertyOf(propertyOf(cause, 'requireStack'), '0');
    const { problem } = tsconfigOf(typeof importer === 'string' ? importer : file);
    if (!problem) throw cause;
    const [reason] = messageOf(cause).split('\n');
    throw new Error(`${reason}. If that is a path alias: ${problem}`, { cause });
  }
}

/** The URL that importing a package from a file would load. */
export function resolvePackage(name: string, from: string): string | undefined {
  return createJiti(from, { fsCache: false }).esmResolve(name, { try: true });
}
