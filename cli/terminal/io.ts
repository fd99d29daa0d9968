/** All that a command knows of the world. Tests, and programs that embed one, pass their own. */
import type { Readable, Writable } from 'node:stream';

export type Input = Readable & { isTTY?: boolean };
export type Output = Writable & { isTTY?: boolean; columns?: number; rows?: number };
export type Environment = Readonly<Record<string, string | undefined>>;

export interface Io {
  readonly env: Environment;
  readonly cwd: string;
  readonly stdin: Input;
  readonly stdout: Output;
  readonly stderr: Output;
}

/** The process's own. Node sets a stream up on first use, which takes time, so each is a getter. */
export function processIo(given: Partial<Io> = {}): Io {
  return {
    env: given.env ?? process.env,
    cwd: given.cwd ?? process.cwd(),
    get stdin(): Input {
      return given.stdin ?? process.stdin;
    },
    get stdout(): Output {
      return given.stdout ?? process.stdout;
    },
    get stderr(): Output {
      return given.stderr ?? process.stderr;
    },
  };
}

/** The reader has gone, as after `| head`. That is no failure. */
export function isClosedPipe(error: unknown): boolean {
  return Object(error).code === 'EPIPE';
}

const ignore = (): void => {};

/** Resolves once the system has taken the text, so that exiting cannot cut it short. */
export function write(stream: Output, text: string | Uint8Array): Promise<void> {
  // A failed write is also an event, which would end the process if no one listened.
  if (!stream.listeners('error').includes(ignore)) stream.on('error', ignore);
  return new Promise((resolve, reject) => {
    stream.write(text, (error) => (error ? reject(stream.errored ?? error) : resolve()));
  });
}
