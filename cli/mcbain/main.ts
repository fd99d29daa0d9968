import packageJson from '../../package.json' with { type: 'json' };
import { BadRequest } from '../../src/core/errors/errors.js';
import { didYouMean, nearMiss } from '../../src/core/errors/near-miss.js';
import { withoutCredentials } from '../../src/endpoint/wire-format.js';
import { appearanceOf } from '../terminal/appearance.js';
import { reportFailure } from '../terminal/failure.js';
import { type Io, processIo, write } from '../terminal/io.js';
import { isCompleting } from '../terminal/shells.js';
import { COMMANDS, type CommandName, type Invocation } from './command-table.js';
import * as describe from './commands/describe.js';
import { commandHelp, mainHelp } from './help.js';
import { parse } from './parse.js';

const HELP = ['--help', '-h', '-?'];

/** `run` resolves to the exit code. */
const LOADERS: Record<
  CommandName,
  () => Promise<{ run(invocation: Invocation, io: Io): Promise<number> }>
> = {
  describe: async () => describe, // the commonest command, which so needs no further file
  call: () => import('./commands/call.js'),
  test: () => import('./commands/test.js'),
  diff: () => import('./commands/diff.js'),
  types: () => import('./commands/types.js'),
  serve: () => import('./commands/serve.js'),
  work: () => import('./commands/work.js'),
  mcp: () => import('./commands/mcp.js'),
  compile: () => import('./commands/compile.js'),
  bundle: () => import('./commands/bundle.js'),
  init: () => import('./commands/init.js'),
  completion: () => import('./commands/completion.js'),
};

async function print(io: Io, text: string): Promise<number> {
  await write(io.stdout, text);
  return 0;
}

async function runCommand([name = '--help', ...argv]: readonly string[], io: Io): Promise<number> {
  if (name === '--version' || name === '-v') return print(io, `mcbain ${packageJson.version}\n`);
  if (HELP.includes(name) || name === 'help')
    return print(io, mainHelp(await appearanceOf(io.stdout, io)));
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) {
    const hint = didYouMean(
      nearMiss(
        name,
        COMMANDS.map((candidate) => candidate.name),
      ),
    );
    throw new BadRequest(
      `Unknown command ${withoutCredentials(name)}.${hint || ' See mcbain --help.'}`,
    );
  }
  if (argv.slice(0, command.isRaw ? 1 : undefined).some((word) => HELP.includes(word))) {
    return print(io, commandHelp(command, await appearanceOf(io.stdout, io)));
  }
  const invocation = await parse(command, argv);
  return (await LOADERS[command.name]()).run(invocation, io);
}

/** Runs the `mcbain` command, and resolves to its exit code. */
export async function main(argv: readonly string[], io: Io = processIo()): Promise<number> {
  if (isCompleting(argv, io.env)) return (await import('./complete.js')).completeMcbain(argv, io);
  return runCommand(argv, io).catch((error) => reportFailure(error, io));
}
