/** A call with Zod 4 specs, against oRPC with the same. */
import { race } from '../race.js';
import { order, twoIntegers } from '../workloads.js';
import { WITH_ZOD } from '../zod-workloads.js';

async function row(name, workload) {
  const figures = await race(WITH_ZOD, workload, 'awaited');
  return {
    work: `a call with Zod 4 specs, ${name}`,
    figures,
    unit: 'ns',
    ratio: figures.oRPC / figures.mcbain,
    of: "oRPC's rate",
    target: { atLeast: 3 },
  };
}

export default async function zod() {
  return [await row('two integers', twoIntegers), await row('the order', order)];
}
