/** Text with styles, which is measured and wrapped before it is painted. */
import { printable } from './printable.js';
import { widthOf } from './width.js';
import { wrapLine } from './wrap.js';

export type Style = 'heading' | 'name' | 'label' | 'strong' | 'emphasis';

export interface Span {
  readonly text: string;
  readonly styles: readonly Style[];
}

export type Line = readonly Span[];

/** Lays text out in `width` columns. A lead has `taken` so many of them on the first line. */
export type Block = (width: number, taken: number) => Line[];

/** A span of printable text. */
export const span = (text: string, ...styles: Style[]): Span => ({ text: printable(text), styles });

export const textOf = (line: Line): string => line.map(({ text }) => text).join('');

export const lineWidth = (line: Line): number => widthOf(textOf(line));

export const styled = (line: Line, style: Style): Line =>
  line.map(({ text, styles }) => ({ text, styles: [...new Set([...styles, style])] }));

function splitLines(spans: Line): Line[] {
  const lines: Span[][] = [[]];
  for (const { text, styles } of spans) {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push({ text: part, styles });
    }
  }
  return lines;
}

/** Cuts a line into the pieces that wrapping made of its text, which lack only the spaces between them. */
function cut(line: Line, pieces: readonly string[]): Line[] {
  const whole = textOf(line);
  let [index, spanStart, position] = [0, 0, 0];
  return pieces.map((piece) => {
    const start = whole.indexOf(piece, position);
    position = start + piece.length;
    const spans: Span[] = [];
    for (let next = line[index]; next; next = line[++index]) {
      const text = next.text.slice(Math.max(0, start - spanStart), position - spanStart);
      if (text) spans.push({ text, styles: next.styles });
      if (spanStart + next.text.length > position) break;
      spanStart += next.text.length;
    }
    return spans;
  });
}

/** Text that breaks at its newlines, and at spaces where it is too long. */
export function flow(spans: Line, minRoom?: number): Block {
  return (width, taken) =>
    splitLines(spans).flatMap((line, index) =>
      cut(line, wrapLine(textOf(line), width, index === 0 ? taken : 0, 0, minRoom)),
    );
}
