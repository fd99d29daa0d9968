import { isAsyncIterable, isUint8Array } from '../../../src/core/values/type-guards.js';
import { isWholeBytes, chunksOf as slicesOf } from '../../../src/endpoint/output/download.js';
import { jsonOf } from '../../../src/endpoint/output/json.js';
import type { Json, MethodManifest } from '../../../src/manifest/manifest.types.js';
import { stringify } from '../../../src/manifest/values/encode.js';
import { chosenPalette } from '../../terminal/appearance.js';
import { type Io, type Output, write } from '../../terminal/io.js';
import { collectionOf, rowBatches } from './batches.js';
import { mayHoldBlob, textReader } from './bytes.js';
import { declaredColumns, tableColumns } from './columns.js';
import { csvChunks, csvText } from './csv.js';
import { dataChunks, jsonText, yamlText } from './data.js';
import type { OwnFormat, Style } from './style.js';
import { itemText, type Look, resultChunks } from './text.js';

export type Shape = Partial<Pick<MethodManifest, 'fullName' | 'returns' | 'stream'>>;

/** Yields to the event loop this often, so a stream that never waits cannot block SIGINT. */
const ITEMS_PER_TURN = 256;

const asJson = (value: unknown): Json => JSON.parse(stringify(value));
const readBlobs = async (value: unknown): Promise<Json> => JSON.parse(await jsonOf(value));

/** Rows that are arrays do not name their columns, so the envelope's meta does. */
function envelopeOf(result: unknown, returns: Shape['returns']): unknown[] {
  const columns = tableColumns(returns);
  const needsNames = columns && Array.isArray(result) && result.some(Array.isArray);
  return [200, 'OK', result, ...(needsNames ? [{ columns }] : [])];
}

function chunksOf(
  given: unknown,
  returns: Shape['returns'],
  { format, naked }: Style,
  look: Look,
): Iterable<string> {
  // What a `toJSON` returns may be large, and is divided like any other collection.
  const result = collectionOf(given) ?? (given === undefined ? undefined : asJson(given));
  if (format === 'json' || format === 'yaml')
    return dataChunks(naked ? result : envelopeOf(result, returns), format, look.isPretty);
  if (result === undefined) return [];
  const columns = declaredColumns(returns);
  return format === 'csv'
    ? csvChunks(rowBatches(Array.isArray(result) ? result : [result]), columns)
    : resultChunks(result, columns, look);
}

const CHARACTERS_PER_WRITE = 2 ** 16;

/** Formats all of it first, off the heap, so that a result which cannot be printed prints nothing. */
async function writeWhole(output: Output, chunks: Iterable<string>): Promise<void> {
  const ready: Buffer[] = [];
  let rest = '';
  for (const chunk of chunks) {
    rest += chunk;
    if (rest.length < CHARACTERS_PER_WRITE) continue;
    ready.push(Buffer.from(rest));
    rest = '';
  }
  for (const bytes of ready) await write(output, bytes.toString());
  await write(output, rest);
}

function itemPrinter(columns: string[], { format }: Style, look: Look): (item: Json) => string {
  if (format === 'json') return (item) => jsonText(item, false);
  if (format === 'yaml') return (item) => `---\n${yamlText(item)}`;
  const records = csvText(columns);
  return format === 'csv' ? (item) => records([item]) : itemText(columns, look);
}

/** `clearProgress` is called before each write, to erase the progress bar. */
export async function printResult(
  result: unknown,
  { fullName, returns, stream }: Shape,
  style: Style,
  io: Io,
  clearProgress?: () => void,
): Promise<void> {
  const { format, own, via } = style;
  const isSeen = via === 'viewer' || Boolean(io.stdout.isTTY);
  const isPretty = format === 'text-pretty' || (format !== 'text-simple' && isSeen);
  // A viewer gets a file, and a pager may not know colours.
  const look = {
    isPretty,
    palette: isPretty && !via ? await chosenPalette(io.stdout, io) : undefined,
  };

  async function printOwn(output: Output, chosen: OwnFormat): Promise<void> {
    const { ownChunks } = await import('./own-format.js');
    const info = {
      method: fullName,
      columns: declaredColumns(returns),
      isTerminal: Boolean(output.isTTY),
    };
    let count = 0;
    for await (const text of ownChunks(result, chosen, info)) {
      clearProgress?.();
      await write(output, text);
      if (++count % ITEMS_PER_TURN === 0) await new Promise(setImmediate);
    }
  }

  async function print(output: Output): Promise<void> {
    if (own) return printOwn(output, own);
    clearProgress?.();
    const isRaw = format.startsWith('text');
    // A hook may have put something else in the place of the stream.
    const items = isRaw && isWholeBytes(result) ? slicesOf(result) : stream && result;
    if (!isAsyncIterable(items)) {
      const whole = mayHoldBlob(result) ? await readBlobs(result) : result;
      return writeWhole(output, chunksOf(whole, returns, style, look));
    }
    const show = isSeen ? textReader() : undefined;
    const textOf = itemPrinter(declaredColumns(returns), style, look);
    let count = 0;
    for await (const item of items) {
      clearProgress?.();
      if (isRaw && isUint8Array(item)) await write(output, show ? show(item) : item);
      else await write(output, textOf(mayHoldBlob(item) ? await readBlobs(item) : asJson(item)));
      if (++count % ITEMS_PER_TURN === 0) await new Promise(setImmediate);
    }
    const rest = show?.();
    if (rest) await write(output, rest);
  }

  if (!via) return print(io.stdout);
  const { withPager, withViewer } = await import('./external.js');
  return via === 'pager'
    ? withPager(io, print)
    : withViewer(io, (own?.name ?? format).replace(/^text.*/, 'txt'), print);
}
