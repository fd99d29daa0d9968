/** Results that are bytes, or hold some. */
import { BadRequest } from '../../../src/core/errors/errors.js';
import { isBlob, isSetOrMap, propertyOf } from '../../../src/core/values/type-guards.js';
import { printable } from '../../../src/text/printable.js';

/** What is deeper may be circular, which `JSON.stringify` reports. */
const MAX_SEARCH_DEPTH = 256;

/** A `Blob` cannot be read synchronously, so it must be found before the result is formatted. */
export function mayHoldBlob(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  if (depth > MAX_SEARCH_DEPTH || isBlob(value)) return true;
  if (Array.isArray(value) || isSetOrMap(value)) {
    for (const item of value) if (mayHoldBlob(item, depth + 1)) return true;
  } else if (!('toJSON' in value)) {
    for (const key in value) if (mayHoldBlob(propertyOf(value, key), depth + 1)) return true;
  }
  return false;
}

/** For a terminal: shows bytes that are text, with control characters escaped, and refuses others. */
export function textReader(): (chunk?: Uint8Array) => string {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (chunk) => {
    if (!chunk && !decoder) return '';
    if (chunk?.includes(0))
      throw new BadRequest(
        'The result is binary, so it is not shown. Redirect it with > FILE, or add --json for base64.',
      );
    decoder ??= new TextDecoder();
    return printable(decoder.decode(chunk, { stream: chunk !== undefined }));
  };
}
