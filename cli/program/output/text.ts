/** The `text-simple` and `text-pretty` formats. */
import type { Json } from '../../../src/manifest/manifest.types.js';
import { printable, printableLine } from '../../../src/text/printable.js';
import { widthOf } from '../../../src/text/width.js';
import { cellsOf, columnsOf, isFlat, isScalar } from './columns.js';
import { jsonText } from './data.js';

const lineOf = (value: Json): string => `${printableLine(String(value))}\n`;
const cellText = (cell: Json | undefined): string => printableLine(String(cell ?? ''));

/** Prints batches of rows as one table. A column widens when a later batch needs more room. */
class Table {
  readonly #isPretty: boolean;
  readonly #widths: number[] = [];
  #columns: readonly string[];
  #isStarted = false;

  constructor(declared: readonly string[], isPretty: boolean) {
    this.#columns = declared;
    this.#isPretty = isPretty;
  }

  add(rows: readonly Json[]): string {
    this.#columns = columnsOf(rows, this.#columns);
    const cells = rows.map((row) => cellsOf(row, this.#columns));
    if (!this.#isPretty) return cells.map((row) => `${row.map(cellText).join('\t')}\n`).join('');
    const header = this.#isStarted || this.#columns.length === 0 ? [] : [[...this.#columns]];
    this.#isStarted = true;
    return this.#alignRows([...header, ...cells], header.length);
  }

  #alignRows(rows: readonly Json[][], headers: number): string {
    const texts = rows.map((row) => row.map(cellText));
    const hasText = new Set<number>();
    for (const [index, row] of texts.entries()) {
      for (const [column, text] of row.entries()) {
        this.#widths[column] = Math.max(this.#widths[column] ?? 0, widthOf(text));
        if (index >= headers && text !== '' && typeof rows[index]?.[column] !== 'number')
          hasText.add(column);
      }
    }
    const padCell = (text: string, column: number): string => {
      const gap = ' '.repeat((this.#widths[column] ?? 0) - widthOf(text));
      return hasText.has(column) ? text + gap : gap + text;
    };
    return texts.map((row) => `${row.map(padCell).join('  ').trimEnd()}\n`).join('');
  }
}

export function resultText(value: Json, declared: readonly string[], isPretty: boolean): string {
  if (isScalar(value)) return printable(String(value)).replace(/\n?$/, '\n');
  if (Array.isArray(value)) {
    if (value.every(isScalar)) return value.map(lineOf).join('');
    if (value.every(isFlat)) return new Table(declared, isPretty).add(value);
  } else if (isFlat(value)) {
    const keys = columnsOf([value], declared).filter((key) => Object.hasOwn(value, key));
    return new Table([], isPretty).add(keys.map((key) => [key, value[key] ?? null]));
  }
  return jsonText(value, true);
}

/** Returns a function that formats one line for each item of a stream. */
export function itemText(declared: readonly string[], isPretty: boolean): (item: Json) => string {
  const table = new Table(declared, isPretty);
  return (item) =>
    isScalar(item) ? lineOf(item) : isFlat(item) ? table.add([item]) : jsonText(item, false);
}
