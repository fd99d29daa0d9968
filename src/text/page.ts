import { printable, printableLine } from './printable.js';
import { padEnd, widthOf } from './width.js';
import { wrapLine } from './wrap.js';

type Paint = (text: string) => string;

/** How the parts of a page are coloured. */
export interface Theme {
  readonly heading: Paint;
  readonly name: Paint;
  readonly label: Paint;
}

export interface PageOptions {
  /** The column to wrap at. By default nothing is wrapped. */
  readonly width?: number | undefined;
  /** By default there is no colour. */
  readonly theme?: Theme | undefined;
}

/** The widest first column that still leaves room beside it. */
const MAX_COLUMN = 32;

/** Builds indented, wrapped text for a terminal. Whatever it is given is made printable. */
export class Page {
  readonly #lines: string[] = [];
  readonly #width: number;
  readonly #theme: Theme | undefined;

  constructor({ width = Number.POSITIVE_INFINITY, theme }: PageOptions) {
    this.#width = width;
    this.#theme = theme;
  }

  /** One blank line, except at the top or after another. */
  gap(): void {
    if (this.#lines.at(-1)) this.#lines.push('');
  }

  /** A coloured lead, then text whose further lines start at `hang`. */
  line(indent: number, lead: string, role: keyof Theme, text = '', hang = indent + 2): void {
    const shown = printableLine(lead);
    const painted = ' '.repeat(indent) + (this.#theme?.[role](shown) ?? shown);
    if (text === '') this.#lines.push(painted);
    else this.#flow(`${painted} `, indent + widthOf(shown) + 1, text, hang);
  }

  paragraph(indent: number, text: string): void {
    this.#flow(' '.repeat(indent), indent, text, indent);
  }

  /** Code, which is never wrapped. */
  verbatim(indent: number, line: string): void {
    this.#lines.push(' '.repeat(indent) + printableLine(line));
  }

  /** Names in one column, and text beside them. */
  columns(indent: number, rows: readonly (readonly [name: string, text: string])[]): void {
    const widths = rows.map(([name]) => widthOf(name)).filter((width) => width <= MAX_COLUMN);
    const column = widths.reduce((widest, width) => Math.max(widest, width), 0) + 1;
    for (const [name, text] of rows) {
      const isBeside = text !== '' && widthOf(name) < column;
      if (isBeside) this.line(indent, padEnd(name, column), 'name', text, indent + column + 1);
      else this.line(indent, name, 'name');
      if (text !== '' && !isBeside) this.paragraph(indent + column + 1, text);
    }
  }

  #flow(lead: string, start: number, text: string, hang: number): void {
    let isCode = false;
    for (const [index, line] of printable(text).split('\n').entries()) {
      if (line.trimStart().startsWith('```')) isCode = !isCode;
      const margin = ' '.repeat(hang);
      const width = isCode ? Number.POSITIVE_INFINITY : this.#width;
      const [first, ...rest] = wrapLine(line, width, index === 0 ? start : hang, hang);
      this.#lines.push(((index === 0 ? lead : margin) + first).trimEnd());
      for (const more of rest) this.#lines.push(margin + more);
    }
  }

  toString(): string {
    return `${this.#lines.join('\n').trimEnd()}\n`;
  }
}
