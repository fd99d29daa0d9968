// Loads the optional peer on first use, synchronously. With the `try`, a bundler does not insist on it.
exports.requireOtel = () => {
  try {
    return require('@opentelemetry/api');
  } catch (error) {
    if (/Cannot find|not supported/.test(error.message)) return undefined;
    throw error;
  }
};
