/** Identifies the owner of a file lock, so that a stale lock is detected at once, with no timeout. */

import { readFileSync } from 'node:fs';
import { hasCode } from '../../../src/core/errors/thrown.js';

/**
 * The boot ID and start time of a process, which guard against PID reuse. Undefined if it is dead,
 * or outside Linux.
 */
function startTimeOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8);
    return fields[0] === 'Z' ? undefined : boot + fields[19];
  } catch {
    return undefined;
  }
}

export function thisProcess(): string {
  return [process.pid, startTimeOf(process.pid)].filter(Boolean).join('-');
}

/**
 * Whether a running owner is another process that can be expected to release its lock. Where owners
 * record their start time, a bare PID is that of an unrelated process.
 */
export function isWorthWaitingFor(owner: string): boolean {
  const own = thisProcess();
  return owner !== own && owner.includes('-') === own.includes('-');
}

export function isRunning(owner: string): boolean {
  const [pid, startTime] = owner.split('-');
  if (startTime !== undefined) return startTimeOf(Number(pid)) === startTime;
  try {
    return Number(pid) > 0 && process.kill(Number(pid), 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}
