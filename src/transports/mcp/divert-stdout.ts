import type { Writable } from 'node:stream';

/**
 * Sends what the process prints, as with `console.log`, to standard error. Returns the only stream
 * that still reaches standard output, and the function that puts things back.
 */
export function divertStdout(): { output: Writable; restore(): void } {
  const { stdout, stderr } = process;
  const { write } = stdout;
  const output = new (process.getBuiltinModule('node:stream').Writable)({
    write: (chunk, encoding, done) => void write.call(stdout, chunk, encoding, done),
  });
  const ignore = (): void => {}; // `output` gets the same error
  stdout.on('error', ignore);
  stdout.write = (...given: unknown[]): boolean => {
    Reflect.apply(stderr.write, stderr, given);
    return true; // a pipe into it would wait for a `drain` that never comes
  };
  return {
    output,
    restore() {
      stdout.write = write;
      stdout.off('error', ignore);
    },
  };
}
