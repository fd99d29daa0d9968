export function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * Takes one sample of each contender in every round, so that a slow spell of the machine hits all
 * of them, and returns their medians. Each round starts with a different contender.
 *
 * @template T
 * @param {Record<string, T>} contenders
 * @param {(contender: T, label: string) => number | Promise<number>} sample
 * @param {number} rounds
 * @returns {Promise<Record<string, number>>}
 */
export async function interleave(contenders, sample, rounds) {
  const labels = Object.keys(contenders);
  const samples = labels.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < labels.length; turn++) {
      const index = (round + turn) % labels.length;
      samples[index].push(await sample(contenders[labels[index]], labels[index]));
    }
  }
  return Object.fromEntries(labels.map((label, index) => [label, median(samples[index])]));
}
