// Lazy, synchronous loading: each of these takes longer to load than most commands take to run.
// A bundler follows `require` in a CommonJS file, which it would not do for `createRequire`.
exports.requireStringWidth = () => require('string-width');
exports.requireYaml = () => require('yaml');
