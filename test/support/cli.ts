import { Readable, Writable } from 'node:stream';
import { runCli } from 'mcbain/cli';
import { main } from '../../cli/mcbain/main.js';
import { ROOT } from './projects.js';

/** Gives `run` streams in place of the process's own, and collects what it writes. */
async function capture(input, run) {
  const output = { stdout: '', stderr: '' };
  const sink = (name) =>
    new Writable({
      write(chunk, _, done) {
        output[name] += chunk;
        done();
      },
    });
  const code = await run({
    stdin: Readable.from([input]),
    stdout: sink('stdout'),
    stderr: sink('stderr'),
  });
  return { code, ...output };
}

/** Runs a program in this process. */
export const cli = (api, argv, { input = '', env = {}, ...options } = {}) =>
  capture(input, (streams) =>
    runCli(api, {
      name: 'prog',
      argv,
      env: { HOME: '/nonexistent', ...env },
      ...streams,
      ...options,
    }),
  );

/** Runs the `mcbain` command in this process. A test of loading, signals or pipes needs a real one. */
export const mcbainInProcess = (argv, { input = '', env = {}, cwd = ROOT } = {}) =>
  capture(input, (streams) =>
    main(argv, { cwd, env: { HOME: '/nonexistent', ...env }, ...streams }),
  );
