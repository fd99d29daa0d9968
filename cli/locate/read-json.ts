import { readFileSync } from 'node:fs';
import { BadRequest } from '../../src/errors/errors.js';
import { decodeFile } from '../../src/text/decode-file.js';

export function readJson(file: string): unknown {
  const text = decodeFile(readFileSync(file), file);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new BadRequest(`${file} is not valid JSON: ${Object(cause).message}`, { cause });
  }
}
