/** The cost of one validated call, against the peers. */
import assert from 'node:assert/strict';
import { ownLoop } from '../call-loops.js';
import { bareAjv, byHand, mcbain, moleculer, orpc, trpc } from '../contenders.js';
import { timeLoops } from '../time-loops.js';
import { inputsOf, order, twoIntegers } from '../workloads.js';

const METHODS = 20;
const PEERS = { Moleculer: moleculer, tRPC: trpc, oRPC: orpc };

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

async function race(setUps, workload, kind, makeInput = workload.valid) {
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

async function awaitedRow(name, workload, atLeast) {
  const figures = await race({ mcbain, ...PEERS, '`v.parse`': byHand }, workload, 'awaited');
  return {
    work: `awaited call, ${name}`,
    figures,
    unit: 'ns',
    ratio: figures.Moleculer / figures.mcbain,
    of: "Moleculer's rate",
    target: { atLeast },
  };
}

async function plainRow() {
  const figures = await race({ mcbain, Ajv: bareAjv }, order, 'plain');
  return {
    work: 'plain call, the order',
    figures,
    unit: 'ns',
    ratio: figures.mcbain / figures.Ajv,
    of: "bare Ajv's time",
    target: { atMost: 1.5 },
  };
}

async function rejectedRow(name, workload) {
  const figures = await race({ mcbain, ...PEERS }, workload, 'awaitedRejected', workload.invalid);
  const [fastest] = Object.keys(PEERS).sort((a, b) => figures[a] - figures[b]);
  return {
    work: `rejected call, ${name}`,
    figures,
    unit: 'ns',
    ratio: figures.mcbain / figures[fastest],
    of: `${fastest}'s time`,
    target: { atMost: 1 },
  };
}

export default async function calls() {
  return [
    await awaitedRow('two integers', twoIntegers, 4),
    await awaitedRow('the order', order, 3),
    await plainRow(),
    await rejectedRow('two integers', twoIntegers),
    await rejectedRow('the order', order),
  ];
}
