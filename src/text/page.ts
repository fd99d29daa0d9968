import { printableLine } from './printable.js';
import { type Block, flow, type Line, type Style, span } from './spans.js';
import { padEnd, widthOf } from './width.js';

type Paint = (text: string) => string;

/** How the parts of a page are coloured. */
export interface Theme {
  readonly heading: Paint;
  readonly name: Paint;
  readonly label: Paint;
  /** For `**strong**` Markdown. */
  readonly strong?: Paint | undefined;
  /** For `*emphasised*` Markdown. */
  readonly emphasis?: Paint | undefined;
}

export interface PageOptions {
  /** The column to wrap at. By default nothing is wrapped. */
  readonly width?: number | undefined;
  /** By default there is no colour. */
  readonly theme?: Theme | undefined;
}

/** Plain text, or text that is laid out when its room is known. */
type Text = string | Block;

/** Plain text keeps its lines, and those between code fences are not wrapped. */
function plainBlock(text: string): Block {
  return (width, taken) => {
    let isCode = false;
    return text.split(/\r?\n/).flatMap((line, index) => {
      if (line.trimStart().startsWith('```')) isCode = !isCode;
      return flow([span(line)])(isCode ? Number.POSITIVE_INFINITY : width, index === 0 ? taken : 0);
    });
  };
}

/** The widest first column that still leaves room beside it. */
const MAX_COLUMN = 32;

/** Builds indented, wrapped text for a terminal. Whatever it is given is made printable. */
export class Page {
  readonly #lines: string[] = [];
  readonly #theme: Theme | undefined;
  readonly width: number;
  /** By default, only a page with a width or colours does: any other is for a file or a pipe. */
  readonly rendersMarkdown: boolean;

  constructor({ width, theme }: PageOptions, rendersMarkdown = Boolean(width || theme)) {
    this.width = width ?? Number.POSITIVE_INFINITY;
    this.#theme = theme;
    this.rendersMarkdown = rendersMarkdown;
  }

  /** Whether text in this style looks different from plain text. */
  paints(style: Style): boolean {
    return this.#paint([span('x', style)]) !== 'x';
  }

  /** One blank line, except at the top or after another. */
  gap(): void {
    if (this.#lines.at(-1)) this.#lines.push('');
  }

  /** A coloured lead, then text whose further lines start at `hang`. */
  line(indent: number, lead: string, role: Style, text: Text = '', hang = indent + 2): void {
    const shown = printableLine(lead);
    const painted = ' '.repeat(indent) + this.#paint([span(shown, role)]);
    if (text === '') this.#lines.push(painted);
    else this.#flow(`${painted} `, indent + widthOf(shown) + 1, text, hang);
  }

  paragraph(indent: number, text: Text): void {
    this.#flow(' '.repeat(indent), indent, text, indent);
  }

  /** A line of code, which is not wrapped here. */
  verbatim(indent: number, line: string): void {
    this.#lines.push(' '.repeat(indent) + printableLine(line));
  }

  /** Names in one column, and text beside them. */
  columns(indent: number, rows: readonly (readonly [name: string, text: Text])[]): void {
    const widths = rows.map(([name]) => widthOf(name)).filter((width) => width <= MAX_COLUMN);
    const column = widths.reduce((widest, width) => Math.max(widest, width), 0) + 1;
    for (const [name, text] of rows) {
      const isBeside = text !== '' && widthOf(name) < column;
      if (isBeside) this.line(indent, padEnd(name, column), 'name', text, indent + column + 1);
      else this.line(indent, name, 'name');
      if (text !== '' && !isBeside) this.paragraph(indent + column + 1, text);
    }
  }

  #paint(line: Line): string {
    const painted = line.map(({ text, styles }) =>
      styles.reduce((inner, style) => this.#theme?.[style]?.(inner) ?? inner, text),
    );
    return painted.join('');
  }

  #flow(lead: string, start: number, text: Text, hang: number): void {
    const block = typeof text === 'string' ? plainBlock(text) : text;
    const [first = [], ...rest] = block(this.width - hang, start - hang);
    this.#lines.push((lead + this.#paint(first)).trimEnd());
    for (const line of rest) this.#lines.push((' '.repeat(hang) + this.#paint(line)).trimEnd());
    // Text with blank lines in it would otherwise seem to end with whatever follows it.
    if (this.rendersMarkdown && rest.some((line) => line.length === 0)) this.gap();
  }

  toString(): string {
    return `${this.#lines.join('\n').trimEnd()}\n`;
  }
}
