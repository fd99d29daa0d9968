import { isAsyncIterable } from '../../../src/core/specs/type-guards.js';
import type { Json, MethodManifest } from '../../../src/manifest/manifest.types.js';
import { stringify } from '../../../src/manifest/values/encode.js';
import { type Io, type Output, write } from '../../terminal/io.js';
import { declaredColumns } from './columns.js';
import { csvText } from './csv.js';
import { dataText, jsonText, yamlText } from './data.js';
import type { Style } from './style.js';
import { itemText, resultText } from './text.js';

type Shape = Pick<MethodManifest, 'returns' | 'stream'>;

/** Yields to the event loop this often, so a stream that never waits cannot block SIGINT. */
const ITEMS_PER_TURN = 256;

const asJson = (value: unknown): Json => JSON.parse(stringify(value));

function wholeText(
  result: unknown,
  columns: string[],
  { format, naked }: Style,
  isPretty: boolean,
): string {
  if (format === 'json' || format === 'yaml')
    return dataText(naked ? result : [200, 'OK', result], format, isPretty);
  if (result === undefined) return '';
  const value = asJson(result);
  return format === 'csv'
    ? csvText(columns)(Array.isArray(value) ? value : [value])
    : resultText(value, columns, isPretty);
}

function itemPrinter(
  columns: string[],
  { format }: Style,
  isPretty: boolean,
): (item: Json) => string {
  if (format === 'json') return (item) => jsonText(item, false);
  if (format === 'yaml') return (item) => `---\n${yamlText(item)}`;
  const records = csvText(columns);
  return format === 'csv' ? (item) => records([item]) : itemText(columns, isPretty);
}

/** `clearProgress` is called before each write, to erase the progress bar. */
export async function printResult(
  result: unknown,
  { returns, stream }: Shape,
  style: Style,
  io: Io,
  clearProgress?: () => void,
): Promise<void> {
  const { format, via } = style;
  const isSeen = via === 'viewer' || Boolean(io.stdout.isTTY);
  const isPretty = format === 'text-pretty' || (format !== 'text-simple' && isSeen);
  const columns = declaredColumns(returns);

  async function print(output: Output): Promise<void> {
    clearProgress?.();
    // A hook may have put something else in the place of the stream.
    if (!stream || !isAsyncIterable(result))
      return write(output, wholeText(result, columns, style, isPretty));
    const textOf = itemPrinter(columns, style, isPretty);
    let count = 0;
    for await (const item of result) {
      clearProgress?.();
      await write(output, textOf(asJson(item)));
      if (++count % ITEMS_PER_TURN === 0) await new Promise(setImmediate);
    }
  }

  if (!via) return print(io.stdout);
  const { withPager, withViewer } = await import('./external.js');
  return via === 'pager'
    ? withPager(io, print)
    : withViewer(io, format.replace(/text.*/, 'txt'), print);
}
