/** A result that is bytes, for a transport that can carry them without base64. */

import { isBlob, isUint8Array, propertyOf } from '../../core/values/type-guards.js';
import type { EncodedItems } from '../endpoint.types.js';
import type { DownloadKind } from '../wire-format.js';

/** A `Blob` may be a file of any size on disk, and Node's `blob.stream()` has no backpressure. */
const SLICE_BYTES = 2 ** 18;

export interface DownloadInfo {
  readonly kind: DownloadKind;
  /** The media type, or empty. */
  readonly type: string;
  readonly name?: string | undefined;
  readonly size?: number | undefined;
}

/** The key under which the stream of a remote download has its `DownloadInfo`. */
export const RELAYED = Symbol('download');

export class Download {
  readonly info: DownloadInfo;
  /** A stream is only expected to hold bytes, so its items may turn out to be JSON. */
  readonly chunks: EncodedItems;

  constructor(info: DownloadInfo, chunks: EncodedItems) {
    this.info = info;
    this.chunks = chunks;
  }
}

export const isWholeBytes = (result: unknown): result is Blob | Uint8Array =>
  typeof result === 'object' && (isUint8Array(result) || isBlob(result));

export async function* chunksOf(
  whole: Blob | Uint8Array,
): AsyncGenerator<Uint8Array, void, undefined> {
  if (isUint8Array(whole)) {
    for (let at = 0; at < whole.length; at += SLICE_BYTES)
      yield whole.subarray(at, at + SLICE_BYTES);
    return;
  }
  for (let at = 0; at < whole.size; at += SLICE_BYTES)
    yield new Uint8Array(await whole.slice(at, at + SLICE_BYTES).arrayBuffer());
}

export function downloadInfoOf(whole: Blob | Uint8Array): DownloadInfo {
  if (isUint8Array(whole)) return { kind: 'bytes', type: '', size: whole.length };
  const { type, size } = whole;
  const name = propertyOf(whole, 'name');
  return typeof name === 'string'
    ? { kind: 'file', type, size, name }
    : { kind: 'blob', type, size };
}

/** Returns undefined for a stream that nothing shows to be one of bytes. */
export function streamInfoOf(
  stream: AsyncIterable<unknown>,
  isDeclared: boolean,
): DownloadInfo | undefined {
  if (RELAYED in stream) return stream[RELAYED] as DownloadInfo; // only a backend of ours has the key
  const isByteStream =
    propertyOf(stream, 'readableObjectMode') === false ||
    propertyOf(stream, Symbol.toStringTag) === 'ReadableStream';
  return isDeclared || isByteStream ? { kind: 'stream', type: '' } : undefined;
}
