/** Draws docs/terminal.svg from what `mcbain describe` prints at 80 columns. Build first. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const WORDS = ['describe', 'Ledger.journal.post', '--for', 'code'];
const [COLUMNS, CELL, ROW, MARGIN] = [80, 8.4, 18, 16];

/** The class that each SGR code turns on, and the code that turns it off. */
const STYLES = { 1: ['bold', 22], 3: ['italic', 23], 33: ['yellow', 39], 36: ['cyan', 39] };

const CSS =
  'text{font:14px ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;fill:#d8dee9;white-space:pre}' +
  '.bold{font-weight:bold}.italic{font-style:italic}.yellow{fill:#ebcb8b}.cyan{fill:#7fd0e0}';

function drawLine(line, row) {
  let active = [];
  const spans = line.split('\x1b[').map((part, index) => {
    const [, code, text] = index === 0 ? ['', '', part] : /^(\d+)m(.*)/.exec(part);
    active = STYLES[code]
      ? [...active, STYLES[code]]
      : active.filter(([, off]) => off !== Number(code));
    const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    const classes = active.map(([name]) => name).join(' ');
    return text && classes ? `<tspan class="${classes}">${escaped}</tspan>` : escaped;
  });
  return `<text x="${MARGIN}" y="${MARGIN + ROW * row + 13}" xml:space="preserve">${spans.join('')}</text>`;
}

const output = execFileSync(
  process.execPath,
  ['dist/bin.js', ...WORDS, '--api', 'examples/ledger/index.ts'],
  {
    env: { COLUMNS: String(COLUMNS), FORCE_COLOR: '1' },
    encoding: 'utf8',
  },
);
// The picture ends after the first of the types.
const lines = [
  `$ mcbain ${WORDS.join(' ')}`,
  ...output.replace(/(Types:.*?\n\n).*/s, '$1  …').split('\n'),
];
const [width, height] = [COLUMNS * CELL + 2 * MARGIN, lines.length * ROW + 2 * MARGIN];
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
  `<title>mcbain ${WORDS.join(' ')}</title>`,
  `<style>${CSS}</style>`,
  '<rect width="100%" height="100%" rx="8" fill="#1f242d"/>',
  ...lines.map(drawLine),
  '</svg>\n',
];
writeFileSync('docs/terminal.svg', svg.join('\n'));
