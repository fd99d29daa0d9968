import assert from 'node:assert/strict';
import { ownLoop } from './call-loops.js';
import { timeLoops } from './time-loops.js';
import { inputsOf } from './workloads.js';

const METHODS = 20;

async function verify({ methods, call, isRefusal }, workload, label) {
  for (const [seed, method] of methods.entries()) {
    const expected = workload.callback(workload.valid(seed));
    assert.equal(await call(method, workload.valid(seed)), expected, `${label} answers wrongly.`);
    for (const input of [workload.invalid(seed), ...workload.violations()]) {
      const message = `${label} must refuse ${JSON.stringify(input)}.`;
      await assert.rejects(async () => call(method, input), isRefusal, message);
    }
  }
}

/** The nanoseconds of one call through each contender, once each has shown that it makes the same checks. */
export async function race(setUps, workload, kind, makeInput = workload.valid) {
  const contenders = [];
  const loops = {};
  for (const [label, setUp] of Object.entries(setUps)) {
    const contender = await setUp(workload, METHODS);
    contenders.push(contender);
    await verify(contender, workload, label);
    loops[label] = await ownLoop(kind, contender, inputsOf(makeInput));
  }
  const figures = await timeLoops(loops);
  for (const contender of contenders) await contender.stop?.();
  return figures;
}
