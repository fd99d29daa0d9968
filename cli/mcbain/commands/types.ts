import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import { HEADER, renderTypes } from '../../../src/describe/types/render-types.js';
import { decodeFile } from '../../../src/text/decode-file.js';
import { printable } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';
import { findSubject } from '../locate/subject.js';

function orExplain<TValue>(attempt: string, action: () => TValue): TValue {
  try {
    return action();
  } catch (cause) {
    throw new BadRequest(`Cannot ${attempt}: ${messageOf(cause)}`, { cause });
  }
}

/** What an earlier run wrote, whatever a checkout did to its line ends. It refuses any other file. */
function readOwnFile(file: string, out: string): string | undefined {
  const bytes = orExplain(
    `read ${out}`,
    () => statSync(file, { throwIfNoEntry: false }) && readFileSync(file),
  );
  const text = bytes && decodeFile(bytes, out).replace(/\r\n?/g, '\n');
  if (text?.trim() && !text.startsWith(HEADER))
    throw new BadRequest(
      `${out} was not written by mcbain types, so it is left alone. Choose another --out.`,
    );
  return text;
}

async function typesText({ words, option, options }: Invocation, { cwd }: Io): Promise<string> {
  const { manifest, target } = await findSubject({
    word: words[0],
    module: option('api'),
    cwd,
    headers: options('header'),
  });
  if (target) throw new BadRequest(`Name a whole API: ${target} is a part of ${manifest.name}.`);
  return renderTypes(manifest);
}

export async function run(invocation: Invocation, io: Io): Promise<number> {
  const [out, isCheck] = [invocation.option('out'), invocation.flag('check')];
  if (out === undefined) {
    if (isCheck) throw new BadRequest('Name the file to check with --out <file>.');
    await write(io.stdout, await typesText(invocation, io));
    return 0;
  }
  if (!/\.[cm]?ts$/.test(out))
    throw new BadRequest(`--out ${out} must be a TypeScript file, such as my-api.d.ts.`);
  const file = resolve(io.cwd, out);
  const saved = readOwnFile(file, out);
  const text = await typesText(invocation, io);
  if (saved === text) return 0;
  if (isCheck) {
    const problem = saved === undefined ? 'does not exist' : 'is stale';
    await write(io.stderr, printable(`${out} ${problem}. Run mcbain types without --check.\n`));
    return 1;
  }
  orExplain(`write ${out}`, () => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  });
  return 0;
}
