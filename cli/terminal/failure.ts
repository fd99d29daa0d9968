/** The error message and exit code of a failed command. */

import { McBainError, NotFound } from '../../src/core/errors/errors.js';
import { didYouMean } from '../../src/core/errors/near-miss.js';
import { isError } from '../../src/core/values/type-guards.js';
import { printable } from '../../src/text/printable.js';
import { chosenPalette } from './appearance.js';
import { type Io, isClosedPipe, write } from './io.js';

export function exitCodeOf(status: number): number {
  return Math.min(Math.max(status - 300, 1), 255);
}

export function messageOf(error: unknown): string {
  const message = isError(error) ? error.message : String(error);
  if (!(error instanceof NotFound) || error.suggestion === undefined) return message;
  return `${message.replace(/\.?$/, '.')}${didYouMean(error.suggestion)}`;
}

/** Writes lines that start with `ERROR 404:` to standard error. */
export async function writeError(text: string, io: Io): Promise<void> {
  const palette = await chosenPalette(io.stderr, io);
  const shown = printable(text).replace(/^.*?:/, (lead) => palette?.error(lead) ?? lead);
  await write(io.stderr, shown).catch(() => {});
}

/** Prints `ERROR 404: …`, and returns the exit code. */
export async function reportFailure(error: unknown, io: Io): Promise<number> {
  if (isClosedPipe(error)) return 0;
  const status = error instanceof McBainError ? error.status : 500;
  await writeError(`ERROR ${status}: ${messageOf(error)}\n`, io);
  return exitCodeOf(status);
}
