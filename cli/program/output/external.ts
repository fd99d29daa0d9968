/** Shows output in the user's pager or viewer. */
import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { hasCode } from '../../../src/core/errors/thrown.js';
import { quoteWord } from '../../../src/text/shell-words.js';
import { type Io, isClosedPipe, type Output, write } from '../../terminal/io.js';

type Print = (output: Output) => Promise<void>;

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'start ""' };
/** What a shell exits with when it finds no such command. */
const NOT_FOUND = 127;

/** `command` is the user's own, and may hold arguments, so a shell reads it. */
function launch(command: string, io: Io, options: SpawnOptions): [ChildProcess, Promise<number>] {
  const child = spawn(command, { shell: true, cwd: io.cwd, env: io.env, ...options });
  return [child, once(child, 'close').then(([code]) => code)];
}

function defaultPager({ env }: Io): string | undefined {
  const folders = env.PATH?.split(delimiter) ?? [];
  return ['less', 'more'].find((name) => folders.some((folder) => existsSync(join(folder, name))));
}

export async function withPager(io: Io, print: Print): Promise<void> {
  const pager = io.env.PAGER ?? defaultPager(io);
  if (!pager) return print(io.stdout);
  // With these flags less leaves at once after a short text, and passes colours on.
  const env = { LESS: 'FRX', ...io.env };
  const [child, ended] = launch(pager, io, {
    env,
    stdio: ['pipe', io.stdout === process.stdout ? 'inherit' : 'pipe', 'inherit'],
  });
  child.stdout
    ?.setEncoding('utf8')
    .on('data', (text) => write(io.stdout, text).catch(() => child.kill()));
  // Ctrl-C is for the pager, which has the terminal.
  const ignore = (): void => {};
  process.on('SIGINT', ignore);
  try {
    await print(child.stdin ?? io.stdout);
  } catch (error) {
    if (!isClosedPipe(error) && !hasCode(error, 'ERR_STREAM_DESTROYED')) throw error;
  } finally {
    child.stdin?.end();
    await ended;
    process.off('SIGINT', ignore);
  }
  if ((await ended) === NOT_FOUND)
    throw new BadRequest(`Cannot run the pager ${pager}. Check PAGER.`);
}

export async function withViewer(io: Io, extension: string, print: Print): Promise<void> {
  const viewer = io.env.VIEWER || (OPENERS[process.platform] ?? 'xdg-open');
  const folder = mkdtempSync(join(tmpdir(), 'result-'));
  const file = join(folder, `result.${extension}`);
  const output = createWriteStream(file, { mode: 0o600 });
  try {
    await print(output);
  } finally {
    await new Promise((resolve) => output.end(resolve));
  }
  const [, ended] = launch(
    `${viewer} ${process.platform === 'win32' ? `"${file}"` : quoteWord(file)}`,
    io,
    { stdio: 'inherit' },
  );
  if ((await ended) !== 0)
    throw new BadRequest(`The viewer ${viewer} failed. Check VIEWER. The result is in ${file}.`);
  // A desktop's opener returns before its program has read the file.
  if (io.env.VIEWER) rmSync(folder, { recursive: true });
}
