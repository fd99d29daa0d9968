/** A command's streams, environment and working folder. Tests and embedding programs inject their own. */
import type { Readable } from 'node:stream';
import { hasCode } from '../../src/core/errors/thrown.js';
import { type Output, standardOutput } from './standard-output.js';
import type { CliTheme } from './theme.types.js';

export type { Output };
export type Input = Readable & { isTTY?: boolean };
export type Environment = Readonly<Record<string, string | undefined>>;

export interface Io {
  readonly env: Environment;
  readonly cwd: string;
  readonly stdin: Input;
  readonly stdout: Output;
  readonly stderr: Output;
  /** The colours of help, tables and errors. MCBAIN_THEME overrides it, and NO_COLOR both. */
  readonly theme?: CliTheme | undefined;
}

/** Defaults to the process's own. Streams are getters, since Node creates them lazily and slowly. */
export function processIo(given: Partial<Io> = {}): Io {
  return {
    env: given.env ?? process.env,
    cwd: given.cwd ?? process.cwd(),
    theme: given.theme,
    get stdin(): Input {
      return given.stdin ?? process.stdin;
    },
    stdout: given.stdout ?? standardOutput(),
    get stderr(): Output {
      return given.stderr ?? process.stderr;
    },
  };
}

/** A broken pipe (EPIPE), as after `| head`. It does not count as a failure. */
export function isClosedPipe(error: unknown): boolean {
  return hasCode(error, 'EPIPE');
}

const ignore = (): void => {};
const watched = new WeakSet<Output>();

/** Resolves once the text is flushed, which gives backpressure and keeps an exit from truncating it. */
export function write(stream: Output, text: string | Uint8Array): Promise<void> {
  // A failed write is also an event, which would end the process if no one listened.
  if (!watched.has(stream)) stream.on('error', ignore);
  watched.add(stream);
  return new Promise((resolve, reject) => {
    stream.write(text, (error) => (error ? reject(stream.errored ?? error) : resolve()));
  });
}
