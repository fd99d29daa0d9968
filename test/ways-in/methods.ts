/** The methods and errors that rows share. A gateway starts anew for each manifest, so rows keep to a few. */
import { MethodError, provide } from 'mcbain';
import { gate, soon, untilAborted } from './waiting.js';

/** A method that every way can reach. */
export const method = (name = 'm') => provide(name).readonly().route(`POST /routes/t.${name}`);

export const undoable = (name = 'm') => provide(name).undoable().route(`POST /routes/t.${name}`);

export const DETAIL = 'the disk is on fire';
export const fault = (): Error => new Error(DETAIL);
export const refusal = (): Error => new MethodError('Unauthorized', { status: 401 });
export const conflict = (): Error => new MethodError('Conflict', { status: 409 });
export const timeout = (): Error => new MethodError('Timeout', { status: 504 });

/** A callback that runs until `finish()`, or until its signal aborts. */
export function heldCallback() {
  const [started, finished] = [gate(), gate()];
  const held = {
    signal: undefined as AbortSignal | undefined,
    started: () => soon('the method to start', started.opened),
    finish: finished.open,
    async callback(_: unknown, { signal }: { signal: AbortSignal }): Promise<string> {
      held.signal = signal;
      started.open();
      await Promise.race([finished.opened, untilAborted(signal)]);
      return 'done';
    },
  };
  return held;
}
