/** Compresses a reply, in the coding that its caller prefers. */

import type { BrotliCompress, Gzip } from 'node:zlib';
import { AcceptEncoding } from '@remix-run/headers/accept-encoding';
import { isCompressibleMimeType } from '@remix-run/mime';
import { withClose } from '../../../core/values/generators.js';
import { LINES_TYPE } from '../../../endpoint/wire-format.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { mergeNames } from '../method-headers.js';
import type { Filter } from '../platform.types.js';

// A bundle for a runtime without this module may hold this file, and must not import it.
const { constants, createBrotliCompress, createGzip } = process.getBuiltinModule('node:zlib');

/** A smaller body fits in one packet anyway. */
const MIN_BYTES = 1024;

/** Each flushes whatever it is given, so that an item never waits for the next. */
const COMPRESSORS = {
  br: () =>
    createBrotliCompress({
      flush: constants.BROTLI_OPERATION_FLUSH,
      // The defaults suit a build step: they are a hundred times slower, and hold 4 MiB for each reply.
      params: { [constants.BROTLI_PARAM_QUALITY]: 4, [constants.BROTLI_PARAM_LGWIN]: 18 },
    }),
  gzip: () => createGzip({ flush: constants.Z_SYNC_FLUSH }),
};

type Coding = keyof typeof COMPRESSORS;
type Body = NonNullable<Reply['body']>;

/** Of equal weights, the first here wins. */
const CODINGS: readonly Coding[] = ['br', 'gzip'];

function codingFor(exchange: Exchange): Coding | undefined {
  const accepted = AcceptEncoding.from(exchange.header('accept-encoding') || 'identity');
  const weightOf = (coding: string): number => accepted.getWeight(coding) || 0;
  const best = Math.max(...CODINGS.map(weightOf));
  const isWanted = best > 0 && best >= (accepted.get('identity') ?? 0);
  return isWanted ? CODINGS.find((coding) => weightOf(coding) === best) : undefined;
}

function isWorthIt({ status, headers, body }: Reply, { method }: Exchange): boolean {
  const type = String(headers['content-type']).toLowerCase();
  const size = typeof body === 'string' ? Buffer.byteLength(body) : headers['content-length'];
  return (
    (body !== undefined || method === 'HEAD') &&
    status !== 206 && // a range counts the bytes as they are
    (size === undefined || Number(size) >= MIN_BYTES) &&
    headers['content-encoding'] === undefined &&
    !/\bno-transform\b/i.test(String(headers['cache-control'])) &&
    (type.startsWith(LINES_TYPE) || isCompressibleMimeType(type))
  );
}

/** Takes the next piece only once the last has been sent on, which keeps the backpressure. */
async function* compressed(body: Body, coding: Coding): AsyncGenerator<Uint8Array> {
  const compressor: BrotliCompress | Gzip = COMPRESSORS[coding]();
  const output: Buffer[] = [];
  compressor.on('data', (data) => output.push(data));
  const outputOf = (act: (done: () => void) => void): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      compressor.once('error', reject);
      act(() => {
        compressor.off('error', reject);
        compressor.read(); // emits what has not yet been emitted
        resolve(Buffer.concat(output.splice(0)));
      });
    });
  try {
    if (typeof body !== 'string')
      for await (const piece of body) yield await outputOf((done) => compressor.write(piece, done));
    yield await outputOf((done) =>
      compressor.once('end', done).end(typeof body === 'string' ? body : undefined),
    );
  } finally {
    compressor.destroy();
  }
}

export const compress: Filter = async (reply, exchange) => {
  const { status, headers, body } = reply;
  // A 304 stands for a reply that may have been compressed.
  if (status !== 304 && !isWorthIt(reply, exchange)) return reply;
  headers.vary = mergeNames(headers.vary, 'accept-encoding');
  // A strong tag promises the same bytes.
  const weak = String(headers.etag).startsWith('"') && `W/${headers.etag}`;
  if (status === 304) {
    if (weak && exchange.header('if-none-match')?.includes(weak)) headers.etag = weak;
    return reply;
  }
  const coding = codingFor(exchange);
  if (!coding) return reply;
  if (weak) headers.etag = weak;
  headers['content-encoding'] = coding;
  delete headers['content-length'];
  delete headers['accept-ranges'];
  if (body === undefined || exchange.method === 'HEAD') return { status, headers, body: undefined };
  const close = (): unknown => typeof body !== 'string' && body.return(undefined);
  return { status, headers, body: withClose(compressed(body, coding), close) };
};
