/** The `text-simple` and `text-pretty` formats. */
import type { Json } from '../../../src/manifest/manifest.types.js';
import { stringify } from '../../../src/manifest/values/encode.js';
import { printable, printableLine } from '../../../src/text/printable.js';
import { widthOf } from '../../../src/text/width.js';
import type { Palette } from '../../terminal/theme.types.js';
import { collectionOf, rowBatches } from './batches.js';
import { cellsOf, columnsOf, isFlat, isScalar } from './columns.js';
import { dataChunks, jsonText } from './data.js';

const lineOf = (value: Json): string => `${printableLine(String(value))}\n`;
const cellText = (cell: Json | undefined): string => printableLine(String(cell ?? ''));

/** How a table looks. Only a pretty one is aligned, and has a header and colours. */
export interface Look {
  readonly isPretty: boolean;
  readonly palette?: Palette | undefined;
}

/** Prints batches of rows as one table. A column widens when a later batch needs more room. */
class Table {
  readonly #isPretty: boolean;
  readonly #palette: Palette | undefined;
  readonly #widths: number[] = [];
  /** The columns that hold more than numbers, and so align to the left. */
  readonly #hasText = new Set<number>();
  #columns: readonly string[];
  #isStarted = false;

  constructor(declared: readonly string[], { isPretty, palette }: Look) {
    this.#columns = declared;
    this.#isPretty = isPretty;
    this.#palette = palette;
  }

  /** Reads the batches more than once: the columns and their widths come before any line. */
  *add(batches: Iterable<Json[]>): Generator<string> {
    for (const rows of batches) this.#columns = columnsOf(rows, this.#columns);
    if (this.#isPretty) {
      const header = this.#isStarted ? [] : [...this.#columns];
      this.#isStarted = true;
      this.#measure(header);
      this.#hasText.clear();
      for (const rows of batches)
        for (const row of rows) this.#measure(cellsOf(row, this.#columns));
      if (header.length > 0) yield this.#headerOf(header);
    }
    for (const rows of batches)
      yield rows.map((row) => this.#lineOf(cellsOf(row, this.#columns))).join('');
  }

  #headerOf(names: readonly string[]): string {
    const line = this.#lineOf(names);
    return this.#palette ? `${this.#palette.name(this.#palette.heading(line.trimEnd()))}\n` : line;
  }

  #measure(cells: readonly Json[]): void {
    for (const [column, cell] of cells.entries()) {
      const text = cellText(cell);
      this.#widths[column] = Math.max(this.#widths[column] ?? 0, widthOf(text));
      if (text !== '' && typeof cell !== 'number') this.#hasText.add(column);
    }
  }

  #lineOf(cells: readonly Json[]): string {
    const texts = cells.map(cellText);
    if (!this.#isPretty) return `${texts.join('\t')}\n`;
    const padded = texts.map((text, column) => {
      const gap = ' '.repeat((this.#widths[column] ?? 0) - widthOf(text));
      return this.#hasText.has(column) ? text + gap : gap + text;
    });
    return `${padded.join('  ').trimEnd()}\n`;
  }
}

function* listChunks(
  list: readonly unknown[],
  declared: readonly string[],
  look: Look,
): Generator<string> {
  const batches = rowBatches(list);
  const all = (test: (row: Json) => boolean): boolean => {
    for (const rows of batches) if (!rows.every(test)) return false;
    return true;
  };
  if (all(isScalar)) for (const rows of batches) yield rows.map(lineOf).join('');
  else if (all(isFlat)) yield* new Table(declared, look).add(batches);
  else yield* dataChunks(list, 'json', true);
}

/** The text of a whole result, in pieces. */
export function* resultChunks(
  result: unknown,
  declared: readonly string[],
  look: Look,
): Generator<string> {
  const collection = collectionOf(result);
  if (Array.isArray(collection)) return yield* listChunks(collection, declared, look);
  if (collection && Object.values(collection).some(collectionOf))
    return yield* dataChunks(collection, 'json', true);
  const value: Json = JSON.parse(stringify(result));
  if (isScalar(value)) yield printable(String(value)).replace(/\n?$/, '\n');
  else if (Array.isArray(value)) yield* listChunks(value, declared, look);
  else if (isFlat(value)) {
    const keys = columnsOf([value], declared).filter((key) => Object.hasOwn(value, key));
    yield* new Table([], look).add(rowBatches(keys.map((key) => [key, value[key] ?? null])));
  } else yield* dataChunks(value, 'json', true);
}

/** Returns a function that formats one line for each item of a stream. */
export function itemText(declared: readonly string[], look: Look): (item: Json) => string {
  const table = new Table(declared, look);
  return (item) =>
    isScalar(item)
      ? lineOf(item)
      : isFlat(item)
        ? [...table.add([[item]])].join('')
        : jsonText(item, false);
}
