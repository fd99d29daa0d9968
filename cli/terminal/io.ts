/** All that a command knows of the world. Tests, and programs that embed one, pass their own. */
import type { Readable } from 'node:stream';
import { type Output, standardOutput } from './standard-output.js';

export type { Output };
export type Input = Readable & { isTTY?: boolean };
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
    stdout: given.stdout ?? standardOutput(),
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
const watched = new WeakSet<Output>();

/** Resolves once the system has taken the text, so that exiting cannot cut it short. */
export function write(stream: Output, text: string): Promise<void> {
  // A failed write is also an event, which would end the process if no one listened.
  if (!watched.has(stream)) stream.on('error', ignore);
  watched.add(stream);
  return new Promise((resolve, reject) => {
    stream.write(text, (error) => (error ? reject(stream.errored ?? error) : resolve()));
  });
}
