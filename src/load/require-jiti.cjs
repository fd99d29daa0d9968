// Loads jiti on first use, synchronously. Bundlers follow `require` in a CommonJS file.
exports.requireJiti = () => require('jiti');
