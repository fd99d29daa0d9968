/** How time and memory grow with the number of methods, and with the size of an input. */
import assert from 'node:assert/strict';
import { ownLoop } from '../call-loops.js';
import { interleave } from '../interleave.js';
import { allocatedBytes, retainedBytes } from '../measure-heap.js';
import { timeLoops } from '../time-loops.js';
import { apiFromSpecs, methodNames, workloadApi } from '../workload-api.js';
import { inputsOf, order, orderOf, twoIntegers } from '../workloads.js';

const MANY = 10_000;
const IDLE_BUDGET = 2048;

function idleRow(name, workload) {
  const specs = Array.from({ length: MANY }, workload.specs);
  const { bytes, value: api } = retainedBytes(() => apiFromSpecs(workload, specs));
  // Reading the specs here keeps them alive, so that their release is not set against the methods.
  const input = workload.valid(1);
  assert.equal(api.call(`${workload.topic}.m${specs.length - 1}`, input), workload.callback(input));
  return {
    work: `heap per idle method beyond its schemas, ${name}`,
    figures: { mcbain: bytes / MANY },
    unit: 'B',
    ratio: bytes / MANY / IDLE_BUDGET,
    of: '2 KB',
    target: { under: 1 },
  };
}

function methodsLoop(declared) {
  const { call } = workloadApi(twoIntegers, declared);
  const methods = methodNames(twoIntegers, 10);
  // This also pays for each method's first call before the timing starts.
  for (const name of methods) assert.equal(call(name, { one: 1, two: 4 }), 5);
  return ownLoop('plain', { methods, call }, inputsOf(twoIntegers.valid));
}

async function methodsRow() {
  const { few, many } = await timeLoops({
    few: await methodsLoop(10),
    many: await methodsLoop(MANY),
  });
  return {
    work: '10,000 methods instead of 10, the same 10 in use',
    figures: { '10 methods': few, '10,000 methods': many },
    unit: 'ns',
    ratio: many / few,
    of: 'the time',
    target: { atMost: 1.5 },
  };
}

/** Orders of `length` line items, of which `pickBad` chooses those to spoil. */
async function elementsLoop(length, pickBad) {
  const { call } = workloadApi(order, 1);
  const methods = methodNames(order, 1);
  const inputs = inputsOf((seed) => orderOf(seed, length), 3);
  for (const input of inputs) {
    for (const item of pickBad?.(input.items) ?? []) item.quantity = 0;
    if (pickBad) assert.throws(() => call(methods[0], input), { code: 'BadRequest' });
    else assert.equal(call(methods[0], input), order.callback(input));
  }
  return ownLoop(pickBad ? 'plainRejected' : 'plain', { methods, call }, inputs);
}

async function elementRows(name, pickBad) {
  const loops = {
    '1,000': await elementsLoop(1000, pickBad),
    '10,000': await elementsLoop(10_000, pickBad),
  };
  const row = (measure, { '1,000': few, '10,000': many }, unit, perUnit) => ({
    work: `10x the elements, ${name}: ${measure}`,
    figures: { '1,000': few / perUnit, '10,000': many / perUnit },
    unit,
    ratio: many / few,
    of: `the ${measure}`,
    target: { atMost: 12 },
  });
  const times = await timeLoops(loops);
  const bytes = await interleave(loops, (loop) => allocatedBytes(() => loop(3)) / 3, 5);
  return [row('time', times, 'µs', 1000), row('memory', bytes, 'KB allocated', 1024)];
}

export default async function scale() {
  return [
    idleRow('two integers', twoIntegers),
    idleRow('the order', order),
    await methodsRow(),
    ...(await elementRows('valid')),
    ...(await elementRows('the last invalid', (items) => items.slice(-1))),
    ...(await elementRows('all invalid', (items) => items)),
  ];
}
