// Loads picomatch on first use, synchronously. Bundlers follow `require` in a CommonJS file.
exports.requirePicomatch = () => require('picomatch');
