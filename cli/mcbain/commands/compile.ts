import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { AnyApi } from '../../../src/core/api/api.types.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { decodeFile } from '../../../src/text/decode-file.js';
import { printable } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { findWholeApi } from '../locate/target.js';
import {
  fingerprintsIn,
  HEADER,
  moduleText,
  type Sources,
  sourcesOf,
} from '../validators-module.js';

/** The API may import the file that is about to be written, so an empty placeholder exists while it loads. */
async function loadWithPlaceholder(file: string, load: () => Promise<AnyApi>): Promise<AnyApi> {
  if (existsSync(file)) return load();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, moduleText(new Map()));
  try {
    return await load();
  } finally {
    rmSync(file);
  }
}

function describeStaleness(text: string, sources: Sources): string | undefined {
  const held = fingerprintsIn(text);
  const methods = new Set(
    [...sources].flatMap(([key, { methods }]) => (held.has(key) ? [] : methods)),
  );
  if (methods.size > 0) return `is stale for ${[...methods].join(', ')}`;
  return held.size > sources.size ? 'holds validators that no method uses' : undefined;
}

export async function run({ words, option, flag }: Invocation, io: Io): Promise<number> {
  const out = option('out');
  if (!out) throw new BadRequest('Name the module to write with --out <file>.');
  if (!/\.m?[jt]s$/.test(out))
    throw new BadRequest(`--out ${out} must end in .js, .mjs, .ts or .mts.`);
  const file = resolve(io.cwd, out);
  const text = existsSync(file) ? decodeFile(readFileSync(file), out) : undefined;
  if (text?.trim() && !text.includes(HEADER)) {
    throw new BadRequest(`${out} was not written by mcbain compile, so it is left alone.`);
  }
  const load = (): Promise<AnyApi> => findWholeApi(words[0], option('api'), io.cwd);

  if (flag('check')) {
    const problem =
      text === undefined ? 'does not exist' : describeStaleness(text, sourcesOf(await load()));
    if (!problem) return 0;
    await write(io.stderr, printable(`${out} ${problem}. Run mcbain compile without --check.\n`));
    return 1;
  }
  writeFileSync(file, moduleText(sourcesOf(await loadWithPlaceholder(file, load))));
  return 0;
}
