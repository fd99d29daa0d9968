import { createInterface } from 'node:readline';
import { printableLine } from '../../src/text/printable.js';
import { type Io, write } from './io.js';

/** Reads a line without showing it. Resolves to undefined on Ctrl-C or at the end of input. */
export async function promptSecret(label: string, io: Io): Promise<string | undefined> {
  // As a terminal's reader with no output, readline turns the echo off and edits the line unseen.
  const reader = createInterface({ input: io.stdin, terminal: true, historySize: 0 });
  const answer = new Promise<string | undefined>((resolve) => {
    reader.once('line', resolve).once('close', () => resolve(undefined));
  });
  try {
    await write(io.stderr, `${printableLine(label)}: `);
    return await answer;
  } finally {
    reader.close();
    await write(io.stderr, '\n');
  }
}
