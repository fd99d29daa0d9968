import type { Json } from '../../../src/manifest/manifest.types.js';
import { printable } from '../../../src/text/printable.js';
import { cellsOf, columnsOf, isScalar } from './columns.js';

/** Blocks CSV injection: text that a spreadsheet would run as a formula. Negative numbers are safe. */
const FORMULA = /^(?!-\d+(\.\d+)?$)(\t|\s*[=+\-@＝＋－＠])/;

function cellText(cell: Json): string {
  const text = printable(isScalar(cell) ? String(cell ?? '') : JSON.stringify(cell));
  const inert = typeof cell === 'string' && FORMULA.test(text) ? `'${text}` : text;
  // Some spreadsheets split at semicolons or tabs, and a formula could start after one.
  return /[",;\t\n]|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A lone empty cell is quoted, since readers skip a blank line. */
const recordOf = (cells: readonly Json[]): string => `${cells.map(cellText).join(',') || '""'}\n`;

/** Returns a function that formats the records for each batch of rows, and the header before the first. */
export function csvText(declared: readonly string[]): (rows: readonly Json[]) => string {
  let header: string[] | undefined;
  return (rows) => {
    const columns = columnsOf(rows, header ?? declared);
    if (header && columns.length > header.length) {
      throw new Error(
        `An item has the key ${columns.at(-1)}, which the CSV header lacks. Use --json.`,
      );
    }
    const first = header || columns.length === 0 ? '' : recordOf(columns);
    header = columns;
    return first + rows.map((row) => recordOf(cellsOf(row, columns))).join('');
  };
}

/** The header has the keys of all the rows. */
export function* csvChunks(
  batches: Iterable<Json[]>,
  declared: readonly string[],
): Generator<string> {
  let columns = declared;
  for (const rows of batches) columns = columnsOf(rows, columns);
  const records = csvText(columns);
  yield records([]);
  for (const rows of batches) yield records(rows);
}
