/**
 * Runs code that loads a CommonJS library. In an ESM bundle made by esbuild, the library's
 * `require('process')` looks for a global `require` and fails without one, so this lends it one.
 */
export function withBuiltins<TResult>(load: () => TResult): TResult {
  if ('require' in globalThis) return load();
  Reflect.set(globalThis, 'require', process.getBuiltinModule);
  try {
    return load();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}
