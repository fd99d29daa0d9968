// Lazy, synchronous loading: each of these takes longer to load than most commands take to run.
// A bundler follows `require` in a CommonJS file, which it would not do for `createRequire`.
exports.requireMarked = () => require('marked');
exports.requireStringWidth = () => require('string-width');
exports.requireYaml = () => {
  // In an ESM bundle made by esbuild, yaml's `require('process')` needs a global `require`.
  if ('require' in globalThis) return require('yaml');
  globalThis.require = process.getBuiltinModule;
  try {
    return require('yaml');
  } finally {
    delete globalThis.require;
  }
};
