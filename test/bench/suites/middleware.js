/** A call through three middleware, with and without an observer. */
import { withMiddleware } from '../middleware.js';
import { race } from '../race.js';
import { twoIntegers } from '../workloads.js';

async function rows(style) {
  const { observed, ...figures } = await race(withMiddleware(style), twoIntegers, 'awaited');
  return [
    {
      work: `a call through three ${style} middleware`,
      figures,
      unit: 'ns',
      ratio: figures.Moleculer / figures.mcbain,
      of: "Moleculer's rate",
      target: style === 'async' ? { atLeast: 1 } : undefined,
    },
    {
      work: 'the same with an observer',
      figures: { mcbain: observed },
      unit: 'ns',
      ratio: observed / figures.mcbain,
      of: 'the time without',
    },
  ];
}

export default async function middleware() {
  return [...(await rows('plain')), ...(await rows('async'))];
}
