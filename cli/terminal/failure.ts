/** The error message and exit code of a failed command. */
import { McBainError, NotFound } from '../../src/core/errors/errors.js';
import { didYouMean } from '../../src/core/errors/near-miss.js';
import { printable } from '../../src/text/printable.js';
import { type Io, isClosedPipe, write } from './io.js';

export function exitCodeOf(status: number): number {
  return Math.min(Math.max(status - 300, 1), 255);
}

export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (!(error instanceof NotFound) || error.suggestion === undefined) return message;
  return `${message.replace(/\.?$/, '.')}${didYouMean(error.suggestion)}`;
}

/** Prints `ERROR 404: …`, and returns the exit code. */
export async function reportFailure(error: unknown, io: Io): Promise<number> {
  if (isClosedPipe(error)) return 0;
  const status = error instanceof McBainError ? error.status : 500;
  await write(io.stderr, printable(`ERROR ${status}: ${messageOf(error)}\n`)).catch(() => {});
  return exitCodeOf(status);
}
