/** The file that `mcbain describe --out` writes, and what must not be lost from it. */
import type { Catalogue } from '../../src/core/declare/translations.js';
import { BadRequest } from '../../src/core/errors/errors.js';
import { messageOf } from '../../src/core/errors/thrown.js';
import { isHash } from '../../src/core/values/type-guards.js';
import { readJson } from './locate/read-json.js';

const { mkdirSync, statSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { dirname } = process.getBuiltinModule('node:path');

function hasContent(file: string): boolean {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size > 0;
  } catch {
    return false; // writing it will name the cause
  }
}

/** Keeps what has been translated in the file, which the API may not import yet. */
export function withSavedTranslations(catalogue: Catalogue, file: string | undefined): Catalogue {
  if (file === undefined || !hasContent(file)) return catalogue;
  const saved = readJson(file);
  if (!isHash(saved) || !Object.values(saved).every((text) => typeof text === 'string'))
    throw new BadRequest(`${file} is not a catalogue, so it is left alone.`);
  return Object.fromEntries([
    ...Object.entries(catalogue),
    ...Object.entries(saved).filter(([key, text]) => text !== '' || !Object.hasOwn(catalogue, key)),
  ]) as Catalogue; // each saved text is a string
}

export function save(text: string, file: string): void {
  if (/\.[cm]?[jt]sx?$/i.test(file) && hasContent(file))
    throw new BadRequest(`${file} is source code, so it is left alone. Choose another --out.`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (cause) {
    throw new BadRequest(`Cannot write ${file}: ${messageOf(cause)}`, { cause });
  }
}
