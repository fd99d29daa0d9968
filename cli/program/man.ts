/** A program's `--man`. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { renderMan } from '../../src/describe/manual/man/page.js';
import { sourceDate } from '../terminal/appearance.js';
import { type Io, write } from '../terminal/io.js';
import type { Program } from './program.js';

/** Returns false if `man` is missing or fails. It gets a file, since not every `man` reads a pipe. */
function openInMan(page: string, { env }: Io): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'man-'));
  try {
    const file = join(folder, 'manual.1');
    writeFileSync(file, page);
    return spawnSync('man', [file], { env, stdio: 'inherit' }).status === 0;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Opens the page in `man` on a terminal, and prints its source anywhere else. */
export async function showMan(
  { endpoint, options, title }: Program,
  io: Io,
  lang?: string,
): Promise<void> {
  const manifest = endpoint.manifest();
  const page = renderMan(
    options.version === undefined ? manifest : { ...manifest, version: options.version },
    { program: options, command: title, lang, date: sourceDate(io.env) },
  );
  const isSeen = io.stdout.isTTY && io.stdout === process.stdout;
  if (!(isSeen && openInMan(page, io))) await write(io.stdout, page);
}
