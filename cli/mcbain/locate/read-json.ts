import { BadRequest } from '../../../src/core/errors/errors.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import { decodeFile } from '../../../src/text/decode-file.js';
import { unreadableFileError } from '../../terminal/unreadable.js';

const { readFileSync } = process.getBuiltinModule('node:fs');

export function readJson(file: string): unknown {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    throw unreadableFileError(file, cause);
  }
  const text = decodeFile(bytes, file);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new BadRequest(`${file} is not valid JSON: ${messageOf(cause)}`, { cause });
  }
}
