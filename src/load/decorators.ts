/**
 * Compiles a module that has decorators. jiti's Babel takes every decorator for an experimental
 * one, and fails on those of fields, so the project's own TypeScript does this where it can.
 */
import type { TransformOptions, TransformResult } from 'jiti';
import type TypeScript from 'typescript';
import { propertyOf } from '../core/values/type-guards.js';
import type { Tsconfig } from './tsconfig.js';

export type Transform = (module: TransformOptions) => TransformResult;
type Compiler = typeof TypeScript;

/** TypeScript 7 has no `transpileModule`, and the second package supplies it beside that version. */
const COMPILERS = ['typescript', '@typescript/typescript6'];

/** An `@` outside a comment line, for a module that Babel cannot parse. */
const LIKE_A_DECORATOR = /^(?![ \t]*(\*|\/[*/]))(.*[ \t({])?@[\w$(\x80-\uffff]/m;

/** The part of a Babel path that is read here. */
interface BabelPath {
  readonly parent: { readonly type: string };
  traverse(visitor: { Decorator(path: BabelPath): void }): void;
}

/** The options that change what a decorator does. */
export function decoratorOptions({ options }: Tsconfig): TypeScript.CompilerOptions {
  const { experimentalDecorators = false, emitDecoratorMetadata = false } = options;
  return {
    experimentalDecorators,
    emitDecoratorMetadata: experimentalDecorators && emitDecoratorMetadata,
    useDefineForClassFields: options.useDefineForClassFields ?? !experimentalDecorators,
    strictNullChecks: options.strictNullChecks ?? false,
  };
}

function findCompiler(load: (name: string) => unknown): Compiler | undefined {
  for (const name of COMPILERS) {
    try {
      const compiler = load(name) as Compiler; // checked on the next line
      if ('transpileModule' in compiler && Number.parseInt(compiler.version, 10) >= 5)
        return compiler;
    } catch {
      // It is not installed.
    }
  }
  return undefined;
}

/** Refuses a decorator that `transpileModule` would leave out without a word. */
function checkPlaces(ts: Compiler, file: TypeScript.SourceFile, isExperimental: boolean): void {
  const canBeDecorated = propertyOf(ts, 'nodeCanBeDecorated'); // exported, but not declared
  if (typeof canBeDecorated !== 'function') return;
  const visit = (node: TypeScript.Node): void => {
    const { parent } = node;
    if (
      ts.isDecorator(node) &&
      !canBeDecorated(isExperimental, parent, parent.parent, parent.parent?.parent)
    ) {
      const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      const reason =
        ts.isParameter(parent) && !isExperimental
          ? 'is on a parameter, which needs "experimentalDecorators" in tsconfig.json'
          : 'is in a place where TypeScript allows none';
      throw new Error(`The decorator at ${file.fileName}:${line} ${reason}.`);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
}

/** Returns undefined if the module has a syntax error. */
function transpile(
  ts: Compiler,
  { source, filename = 'module.ts' }: TransformOptions,
  options: TypeScript.CompilerOptions,
): string | undefined {
  const target = ts.ScriptTarget.ES2022;
  const { outputText, diagnostics } = ts.transpileModule(source, {
    fileName: filename,
    reportDiagnostics: true,
    compilerOptions: { ...options, target, module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext },
  });
  if (diagnostics?.some(({ file }) => file)) return undefined;
  const file = ts.createSourceFile(filename, source, target, true);
  checkPlaces(ts, file, options.experimentalDecorators === true);
  return outputText;
}

/** Compiles a module with Babel, after TypeScript if it has decorators. `load` requires a package for it. */
export function compileModule(
  module: TransformOptions,
  tsconfig: Tsconfig,
  babel: Transform,
  load: (name: string) => unknown,
): TransformResult {
  if (!module.ts) return babel(module);
  const decorated: string[] = [];
  const noteDecorators = {
    pre: ({ path }: { path: BabelPath }) =>
      path.traverse({ Decorator: ({ parent }) => void decorated.push(parent.type) }),
  };
  const result = babel({ ...module, babel: { ...module.babel, plugins: [noteDecorators] } });
  if (decorated.length === 0 && !(result.error && LIKE_A_DECORATOR.test(module.source)))
    return result;
  if (tsconfig.problem)
    throw new Error(`The kind of its decorators is not known, since ${tsconfig.problem}`);

  const options = decoratorOptions(tsconfig);
  const compiler = findCompiler(load);
  if (compiler) {
    const source = transpile(compiler, module, options);
    return source === undefined ? result : babel({ ...module, source, ts: false });
  }
  const isBabelEnough = !result.error && !decorated.some((type) => /Class\w*Property/.test(type));
  if (options.experimentalDecorators && isBabelEnough) return result;
  throw new Error(
    `${module.filename} has decorators, which need TypeScript 5 or 6 in the project. Run \`npm install --save-dev @typescript/typescript6\`, or load the compiled JavaScript.`,
    { cause: result.error },
  );
}
