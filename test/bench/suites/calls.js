/** The cost of one validated call, against the peers. */
import { bareAjv, byHand, mcbain, moleculer, orpc, trpc } from '../contenders.js';
import { race } from '../race.js';
import { order, twoIntegers } from '../workloads.js';

const PEERS = { Moleculer: moleculer, tRPC: trpc, oRPC: orpc };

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
