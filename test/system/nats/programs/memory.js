/** For `node --expose-gc --import`: on SIGUSR2, writes the bytes that the process holds. */
process.on('SIGUSR2', () => {
  globalThis.gc();
  setTimeout(() => {
    globalThis.gc(); // buffers are freed a collection later
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    console.error(`holds ${heapUsed + arrayBuffers}`);
  }, 50);
});
