/** The side of a child process that loads a program for `mcbain bundle`. */

import { writeFileSync } from 'node:fs';
import { type BundleHooks, setBundleHooks } from '../../../../src/core/declare/bundling.js';
import { isError } from '../../../../src/core/values/type-guards.js';

/** What stack traces call the program. The code cache holds it, so it cannot be the file's path. */
export const SCRIPT_NAME = 'bundle';

/** Either what was found, or what went wrong. */
export type Report<TFound> = { readonly found: TFound } | { readonly problem: string };

/**
 * Starts the program in `file`, and resolves to what it passes to `runCli`. That call never returns,
 * so the code after it does not run.
 */
export function loadProgram(
  file: string,
  start: () => Promise<unknown>,
  hooks: BundleHooks,
): Promise<unknown> {
  process.argv = [process.execPath, file];
  return new Promise((resolve, reject) => {
    const runCli = (source: unknown): Promise<number> => new Promise(() => resolve(source));
    setBundleHooks({ ...hooks, runCli });
    process.once('beforeExit', () => reject(new Error('it does not call runCli from mcbain/cli.')));
    process.on('uncaughtException', reject);
    start().catch(reject);
  }).then((source) => (typeof source === 'function' ? source() : source));
}

/** Writes the report to a file, since the program may print, and exits, since it may hold handles. */
export async function report<TFound>(file: string, find: () => Promise<TFound>): Promise<never> {
  const result: Report<TFound> = await find().then(
    (found) => ({ found }),
    (error) => ({ problem: isError(error) ? error.message : String(error) }),
  );
  writeFileSync(file, JSON.stringify(result));
  process.exit(0);
}
