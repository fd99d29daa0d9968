// Only a CommonJS file has this cache at hand.
exports.requiredFiles = () => Object.keys(require.cache);
