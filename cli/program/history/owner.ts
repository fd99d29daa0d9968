/** Names a process so that another can tell, at once, whether it still runs. A lock that expires could not. */
import { readFileSync } from 'node:fs';

/** Tells the process from a later one with the same number. Only Linux says; a dead process has none. */
function birthOf(pid: number): string | undefined {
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
  return [process.pid, birthOf(process.pid)].filter(Boolean).join('-');
}

export function isRunning(owner: string): boolean {
  const [pid, birth] = owner.split('-');
  if (birth !== undefined) return birthOf(Number(pid)) === birth;
  try {
    return Number(pid) > 0 && process.kill(Number(pid), 0);
  } catch (error) {
    return Object(error).code === 'EPERM';
  }
}
