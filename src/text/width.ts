import { requireStringWidth } from './text-libraries.cjs';

const ASCII = /^[ -~]*$/;

let measure: ((text: string) => number) | undefined;

/** The columns that a line takes on a terminal. */
export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  // The Unicode tables take longer to load than most commands take to run.
  measure ??= requireStringWidth().default;
  return measure(text);
}

export function padEnd(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}
