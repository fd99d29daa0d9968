/** What `serve` and `work` share: each owns its process, and runs until a signal. */

import { setTimeout as sleep } from 'node:timers/promises';
import { format, inspect } from 'node:util';
import type { CallLog } from '../../../src/core/declare/call.types.js';
import { BadRequest } from '../../../src/core/errors/errors.js';
import { cutOffMessage } from '../../../src/endpoint/shutdown.js';
import { printable } from '../../../src/text/printable.js';
import { type Io, write } from '../../terminal/io.js';
import type { Invocation } from '../command-table.js';

/** How long a signal waits for a `setup` that is still running, so that it can be closed. */
const SETUP_GRACE_MS = 5000;

/**
 * Waits for SIGTERM or SIGINT. It then stops listening, so that a second signal ends the process at
 * once. A watched server is told by both its terminal and its watcher, so it leaves that to the watcher.
 */
export function nextSignal(isWatched: boolean): Promise<void> {
  const signals = ['SIGTERM', 'SIGINT', ...(isWatched ? ['SIGHUP'] : [])];
  return new Promise((resolve) => {
    const stop = (): void => {
      if (!isWatched) for (const name of signals) process.off(name, stop);
      resolve();
    };
    for (const name of signals) process.on(name, stop);
  });
}

export const say = (io: Io, text: string): Promise<void> =>
  write(io.stderr, printable(`${text}\n`)).catch(() => {});

/** A getter of the value may throw. */
export function describeThrown(error: unknown): string {
  try {
    return inspect(error);
  } catch {
    return 'a value that cannot be printed';
  }
}

export function wholeNumber(
  { option }: Invocation,
  name: string,
  what: string,
  max: number,
): number | undefined {
  const text = option(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
  throw new BadRequest(`--${name} must be ${what} from 0 to ${max}.`);
}

export function loggerOf(io: Io): Partial<CallLog> {
  return {
    error: (...parts) => say(io, `error: ${format(...parts)}`),
    warn: (...parts) => say(io, `warn: ${format(...parts)}`),
  };
}

/** Throws if `stopped` comes first, and the start does not follow soon. */
export async function whenStarted<TServer>(
  api: string,
  starting: Promise<TServer>,
  stopped: Promise<unknown>,
): Promise<TServer> {
  const server = await Promise.race([starting, stopped.then(() => sleep(SETUP_GRACE_MS))]);
  if (!server) throw new Error(`The setup of ${api} was still running when it was stopped.`);
  return server;
}

/** Resolves to the exit code. */
export async function closeServer(server: { close(): Promise<number> }, io: Io): Promise<number> {
  // The empty write flushes the access log.
  const cut = await server.close().finally(() => write(io.stdout, '').catch(() => {}));
  if (cut === 0) return 0;
  await say(io, cutOffMessage(cut));
  return 1;
}

/** One method's stray promise must not end the calls of others. */
export async function loggingRejections(io: Io, work: () => Promise<number>): Promise<number> {
  const log = (reason: unknown): void =>
    void say(io, `Unhandled rejection: ${describeThrown(reason)}`);
  process.on('unhandledRejection', log);
  try {
    return await work();
  } finally {
    process.off('unhandledRejection', log);
  }
}
