const { fstatSync, writeSync } = process.getBuiltinModule('node:fs');

/** The part of a writable stream that a command uses. */
export interface Output {
  readonly isTTY?: boolean | undefined;
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
  readonly errored?: Error | null;
  write(text: string | Uint8Array, done?: (error?: Error | null) => void): unknown;
  on(event: 'error', listener: () => void): unknown;
}

/** PIPE_BUF: a write of up to this many bytes to a pipe is atomic. */
const ATOMIC = 4096;

function mayBeTerminal(): boolean {
  try {
    // After a plain stat of a pipe or a socket, Node stops following links, and so misses linked packages.
    return fstatSync(1, { bigint: true }).isCharacterDevice();
  } catch {
    return true; // Node knows what to do about a closed one
  }
}

/** Node takes a tenth of a command's time to set up its stream for a pipe. A short answer needs none. */
export function standardOutput(): Output {
  if (mayBeTerminal()) return process.stdout;
  let room = ATOMIC;
  let listeners: (() => void)[] = [];
  return {
    on: (_, listener) => listeners.push(listener),
    write(text: string | Uint8Array, done?: (error?: Error | null) => void): void {
      let rest: Uint8Array = typeof text === 'string' ? Buffer.from(text) : text;
      room -= rest.length;
      try {
        if (room >= 0) rest = rest.subarray(writeSync(1, rest));
      } catch {
        // The stream waits for a full pipe, and reports a closed one.
      }
      if (rest.length === 0) {
        done?.();
        return;
      }
      room = -1;
      for (const listener of listeners) process.stdout.on('error', listener);
      listeners = [];
      process.stdout.write(rest, (error) => done?.(error && (process.stdout.errored ?? error)));
    },
  };
}
