import { BadRequest } from '../core/errors/errors.js';

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows by the zero beside the first ASCII character.
  if (first && second === 0) return 'utf-16le';
  return first === 0 && second ? 'utf-16be' : 'utf-8';
}

/** The text of a file in UTF-8 or UTF-16, without its byte-order mark (BOM). */
export function decodeFile(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const isWider =
    encoding !== 'utf-8' ? bytes[2] === 0 && bytes[3] === 0 : bytes[0] === 0 && bytes[1] === 0;
  const advice = `${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`;
  if (isWider) throw new BadRequest(advice);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new BadRequest(advice, { cause });
  }
}
