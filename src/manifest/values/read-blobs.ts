import { toBase64 } from './base64.js';

/**
 * Writes a value in which each `Blob` stands as base64. `write` is synchronous, so where it meets
 * any they are read, and it runs a second time. Only then is the result a promise.
 */
export function withBlobsRead<TText>(
  write: (base64Of: (blob: Blob) => string) => TText,
): TText | Promise<TText> {
  const blobs: Blob[] = [];
  const text = write((blob) => {
    blobs.push(blob);
    return '';
  });
  if (blobs.length === 0) return text;
  const reading = blobs.map(async (blob) => toBase64(new Uint8Array(await blob.arrayBuffer())));
  // They are matched by order, since a getter may make a new one each time.
  return Promise.all(reading).then((contents) => {
    let next = 0;
    return write(() => contents[next++] ?? '');
  });
}
