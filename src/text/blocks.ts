/** Lists, quotes, code and tables for a terminal. */
import { type Block, flow, type Line, lineWidth, span, styled } from './spans.js';

/** The spaces between two columns of a table. */
const GUTTER = 2;

const spaces = (count: number): Line => [span(' '.repeat(Math.max(0, count)))];
const widest = (lines: readonly Line[]): number =>
  lines.reduce((most, line) => Math.max(most, lineWidth(line)), 0);

/** A block that cannot start beside a lead. */
function ownLines(lay: (width: number) => Line[]): Block {
  return (width, taken) => (taken === 0 ? lay(width) : [[], ...lay(width)]);
}

/** Blocks one below another. `isSpaced` puts a blank line between them. */
export function stack(blocks: readonly Block[], isSpaced: boolean): Block {
  return (width, taken) =>
    blocks.flatMap((block, index) =>
      index === 0 ? block(width, taken) : [...(isSpaced ? [[]] : []), ...block(width, 0)],
    );
}

/** Puts `first` before the first line of a block, and `rest` before the others. */
export function prefixed(block: Block, first: string, rest = ' '.repeat(first.length)): Block {
  return ownLines((width) => {
    const [head = [], ...tail] = block(width - first.length, 0);
    return [[span(first), ...head], ...tail.map((line) => [span(rest), ...line])];
  });
}

/** Lines that are never wrapped. */
export function preformatted(text: string): Block {
  return ownLines(() => text.split('\n').map((line) => [span(line)]));
}

/** Narrows the widest columns until all fit, but none below its longest word. */
function fitColumns(columns: readonly (readonly Line[])[], room: number): number[] | undefined {
  const sizes = columns.map((cells) => ({
    least: widest(cells.flatMap((cell) => flow(cell, 1)(0, 0))),
    most: widest(cells),
  }));
  const longest = sizes.reduce((found, { most }) => Math.max(found, most), 0);
  for (let limit = Math.min(longest, room); limit >= 0; limit--) {
    const widths = sizes.map(({ least, most }) => Math.max(least, Math.min(most, limit)));
    if (widths.reduce((sum, width) => sum + width, 0) <= room) return widths;
  }
  return undefined;
}

function rowLines(cells: readonly Line[], widths: readonly number[]): Line[] {
  const wrapped = widths.map((width, index) => flow(cells[index] ?? [], 1)(width, 0));
  const height = wrapped.reduce((most, lines) => Math.max(most, lines.length), 0);
  return Array.from({ length: height }, (_, row) =>
    widths.flatMap((width, index) => {
      const line = wrapped[index]?.[row] ?? [];
      return [...line, ...spaces(width + GUTTER - lineWidth(line))];
    }),
  );
}

/** A table whose cells wrap. If even that is too wide, each row becomes a list of `header: cell`. */
export function table([titles = [], ...rows]: readonly (readonly Line[])[]): Block {
  const header = titles.map((cell) => styled(cell, 'strong'));
  const columns = header.map((title, index) => [title, ...rows.map((row) => row[index] ?? [])]);
  const record = (row: readonly Line[]): Block =>
    flow(
      header.flatMap((title, index) => [
        span(index ? '\n' : ''),
        ...title,
        span(': '),
        ...(row[index] ?? []),
      ]),
    );
  return ownLines((width) => {
    const widths = fitColumns(columns, width - GUTTER * (columns.length - 1));
    if (!widths) return stack(rows.map(record), true)(width, 0);
    const rule = widths.map((size) => [span('─'.repeat(size))]);
    return [header, rule, ...rows].flatMap((cells) => rowLines(cells, widths));
  });
}
