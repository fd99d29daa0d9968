// Loads each library on first use. Bundlers follow `require` in a CommonJS file, and with `import`
// Node would first scan the whole of jiti for its exports.
exports.requireJiti = () => require('jiti');
exports.requireGetTsconfig = () => require('get-tsconfig');
