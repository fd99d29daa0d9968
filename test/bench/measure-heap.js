import { GCProfiler, getHeapStatistics } from 'node:v8';

const usedBytes = () => getHeapStatistics().used_heap_size;

function liveBytes() {
  // What only weak references held goes in the second collection.
  globalThis.gc();
  globalThis.gc();
  return usedBytes();
}

/** The bytes of heap that stay in use for the value that `make` returns, and that value. */
export function retainedBytes(make) {
  const before = liveBytes();
  const value = make();
  return { bytes: liveBytes() - before, value };
}

/** The bytes that synchronous `work` allocates, including those that are collected meanwhile. */
export function allocatedBytes(work) {
  const profiler = new GCProfiler();
  globalThis.gc();
  profiler.start();
  const before = usedBytes();
  work();
  let bytes = usedBytes() - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}
