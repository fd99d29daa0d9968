/** Runs one of the scripts in processes/. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../../../src/core/errors/thrown.js';
import type { Io } from '../../terminal/io.js';
import { builtFile } from './library.js';
import type { Report } from './processes/report.js';

const TIME_LIMIT_SECONDS = 120;

export function runChild<TFound>(
  script: 'inspect' | 'warm-up',
  program: string,
  scratch: string,
  { cwd, env }: Io,
): Report<TFound> {
  const reportFile = join(scratch, `${script}.json`);
  const { error, status, signal, stderr } = spawnSync(
    process.execPath,
    [builtFile(`bundle-${script}`), reportFile, program],
    {
      cwd,
      // V8 refuses a code cache that was made under other flags.
      env: script === 'warm-up' ? { ...env, NODE_OPTIONS: undefined } : env,
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
      timeout: TIME_LIMIT_SECONDS * 1000,
      killSignal: 'SIGKILL',
    },
  );
  if (existsSync(reportFile)) return JSON.parse(readFileSync(reportFile, 'utf8'));
  if (hasCode(error, 'ETIMEDOUT'))
    return { problem: `it did not call runCli within ${TIME_LIMIT_SECONDS} seconds.` };
  return {
    problem:
      error?.message ??
      `it exited with ${status ?? signal} before it called runCli.\n${stderr}`.trim(),
  };
}
