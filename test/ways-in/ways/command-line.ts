import { Readable, Writable } from 'node:stream';
import { runCli } from 'mcbain/cli';
import { folderWith } from '../../support/projects.js';
import type { StartOptions, Way } from '../way.types.js';

const closedPipe = (): Error => Object.assign(new Error('write EPIPE'), { code: 'EPIPE' });

/** Runs a command with `--json`. Its lines can be read as they come, and leaving closes its output, as `head` does. */
function run(api, argv: string[], env: object, signal: AbortSignal, { log }: StartOptions) {
  const lines: unknown[] = [];
  let wake = (): void => {};
  let isLeft = false;
  let exitCode: number | undefined;
  const stdout = new Writable({
    write(chunk, _, done) {
      if (isLeft) return done(closedPipe());
      lines.push(JSON.parse(chunk));
      wake();
      done();
    },
  });
  const stderr = new Writable({
    write(chunk, _, done) {
      log.error(String(chunk));
      done();
    },
  });
  const io = { stdin: Readable.from([]), stdout, stderr, env };
  const exited = runCli(api, { name: 'prog', argv, signal, ...io }).then((code) => {
    exitCode = code;
    wake();
  });
  return {
    exited,
    async next(): Promise<IteratorResult<unknown>> {
      while (lines.length === 0 && exitCode === undefined)
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      const line = lines.shift();
      const isFailure = Array.isArray(line) && line[0] >= 400;
      if (isFailure) await exited;
      if (isFailure || (line === undefined && exitCode !== 0))
        throw { status: exitCode + 300, line };
      return { value: line, done: line === undefined };
    },
    async return(): Promise<IteratorResult<unknown>> {
      isLeft = true;
      await exited;
      return { value: undefined, done: true };
    },
  };
}

export const commandLine: Way = {
  name: 'command line',
  transport: 'cli',
  async start(api, options) {
    const env = { HOME: folderWith({}) }; // for the undo journal
    const headers = Object.entries(options.headers).map(
      ([key, text]) => `--header=${key}: ${text}`,
    );
    const commands: Promise<void>[] = [];
    async function open(method, params, signal) {
      const flags = Object.entries(params).map(([name, value]) => `--${name}=${value}`);
      const argv = [...method.split('.'), '--json', ...flags, ...headers];
      const command = run(api, argv, env, signal, options);
      commands.push(command.exited);
      return command;
    }
    return {
      open,
      async call(...given) {
        const command = await open(...given);
        await command.exited;
        const { value } = await command.next();
        await command.next(); // a command can fail after it has printed its result
        return value?.[2];
      },
      close: async () => void (await Promise.all(commands)),
    };
  },
};
