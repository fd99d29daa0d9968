import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { BadRequest, NotFound } from '../../../src/core/errors/errors.js';
import { messageOf } from '../../../src/core/errors/thrown.js';
import { printable } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import { bundleProgram } from '../bundle/bundle-program.js';
import { loadEsbuild } from '../bundle/compile-program.js';
import { HEADER } from '../bundle/executable.js';
import type { Invocation } from '../command-table.js';

function checkTarget(file: string, out: string): void {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return;
  if (!stats.isFile()) throw new BadRequest(`--out ${out} is not a file. Name the file to write.`);
  if (stats.size > 0 && !readFileSync(file, 'latin1').startsWith(HEADER))
    throw new BadRequest(`${out} was not written by mcbain bundle, so it is left alone.`);
}

/** By a rename, so that a failure leaves the earlier bundle whole. */
function save(text: string, file: string): void {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, text, { mode: 0o777 });
    renameSync(draft, file);
  } catch (cause) {
    rmSync(draft, { force: true });
    throw new BadRequest(`Cannot write ${file}: ${messageOf(cause)}`, { cause });
  }
}

export async function run({ words: [name = ''], option }: Invocation, io: Io): Promise<number> {
  const out = option('out');
  if (!out) throw new BadRequest('Name the file to write with --out <file>.');
  const [entry, file] = [resolve(io.cwd, name), resolve(io.cwd, out)];
  if (!statSync(entry, { throwIfNoEntry: false })?.isFile())
    throw new NotFound(`There is no file ${name}. Name the module that calls runCli.`);
  checkTarget(file, out);
  const esbuild = await loadEsbuild();
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'mcbain-bundle-')));
  const { text, warnings } = await bundleProgram(esbuild, realpathSync(entry), scratch, io)
    .catch((cause) => {
      throw new BadRequest(`Cannot bundle ${name}: ${messageOf(cause)}`, { cause });
    })
    .finally(() => rmSync(scratch, { recursive: true, force: true }));
  save(text, file);
  for (const warning of warnings) await write(io.stderr, printable(`warn: ${warning}\n`));
  return 0;
}
