/**
 * @typedef {object} Row
 * @property {string} work What was measured.
 * @property {Record<string, number>} figures The absolute figures, by contender.
 * @property {string} unit The unit of the figures, or `''` for a count.
 * @property {number} ratio
 * @property {string} of What the ratio multiplies, such as `Moleculer's rate`.
 * @property {{ atLeast: number } | { atMost: number } | { under: number }} [target] A bound on the ratio.
 */

const BOUNDS = {
  atLeast: { words: 'at least', holds: (ratio, bound) => ratio >= bound },
  atMost: { words: 'at most', holds: (ratio, bound) => ratio <= bound },
  under: { words: 'under', holds: (ratio, bound) => ratio < bound },
};

const HEADINGS = ['work', 'figures', 'ratio', 'target', 'result'];

const rounded = (figure) =>
  figure.toLocaleString('en-US', { maximumFractionDigits: figure < 100 ? 1 : 0 });

function verdict({ ratio, target }) {
  if (!target) return ['', ''];
  const [[kind, bound]] = Object.entries(target);
  const { words, holds } = BOUNDS[kind];
  return [`${words} ${bound}x`, holds(ratio, bound) ? 'met' : 'MISSED'];
}

function cells(row) {
  const figures = Object.entries(row.figures).map(([label, figure]) =>
    `${label}: ${rounded(figure)} ${row.unit}`.trim(),
  );
  return [row.work, figures.join('; '), `${row.ratio.toFixed(2)}x ${row.of}`, ...verdict(row)];
}

/** @param {Row[]} rows */
export function renderTable(rows) {
  return [HEADINGS, HEADINGS.map(() => '---'), ...rows.map(cells)]
    .map((line) => `| ${line.join(' | ')} |`)
    .join('\n');
}
