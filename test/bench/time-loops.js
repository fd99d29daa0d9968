import assert from 'node:assert/strict';
import { interleave } from './interleave.js';

const WARM_UP_MS = 300;

async function elapsedMs(loop, count, label) {
  const start = performance.now();
  const digest = await loop(count);
  const elapsed = performance.now() - start;
  assert(Number.isFinite(digest), `The loop of ${label} must return a number made of its results.`);
  return elapsed;
}

/** Warms a loop up, and finds how many turns of it fill a slice. */
async function calibrate(loop, sliceMs, label) {
  const end = performance.now() + WARM_UP_MS;
  let count = 1;
  do {
    const elapsed = await elapsedMs(loop, count, label);
    count = Math.ceil(count * Math.min(4, sliceMs / elapsed));
  } while (performance.now() < end);
  return count;
}

/**
 * Times work in this process: the median nanoseconds per turn of each loop, interleaved.
 * A loop does its work `count` times and returns a number that depends on every result, so that
 * the optimiser cannot drop the work.
 *
 * @param {Record<string, (count: number) => number | Promise<number>>} loops
 * @returns {Promise<Record<string, number>>}
 */
export async function timeLoops(loops, { rounds = 21, sliceMs = 30 } = {}) {
  const counts = {};
  for (const [label, loop] of Object.entries(loops)) {
    counts[label] = await calibrate(loop, sliceMs, label);
  }
  const sample = async (loop, label) =>
    ((await elapsedMs(loop, counts[label], label)) * 1e6) / counts[label];
  return interleave(loops, sample, rounds);
}
