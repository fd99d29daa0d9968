import packageJson from '../../package.json' with { type: 'json' };
import { BadRequest } from '../../src/errors/errors.js';
import { didYouMean, nearMiss } from '../../src/errors/near-miss.js';
import { appearanceOf } from '../terminal/appearance.js';
import { reportFailure } from '../terminal/failure.js';
import { type Io, write } from '../terminal/io.js';
import { COMMANDS } from './commands.js';
import { commandHelp, mainHelp } from './help.js';
import { parse } from './parse.js';

const HELP = ['--help', '-h', '-?'];

async function print(io: Io, text: string): Promise<number> {
  await write(io.stdout, text);
  return 0;
}

async function runCommand([name = '--help', ...argv]: readonly string[], io: Io): Promise<number> {
  if (name === '--version' || name === '-v') return print(io, `mcbain ${packageJson.version}\n`);
  if (HELP.includes(name) || name === 'help')
    return print(io, mainHelp(await appearanceOf(io.stdout, io.env)));
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) {
    const hint = didYouMean(
      nearMiss(
        name,
        COMMANDS.map((candidate) => candidate.name),
      ),
    );
    throw new BadRequest(`Unknown command ${name}.${hint || ' See mcbain --help.'}`);
  }
  if (argv.slice(0, command.isRaw ? 1 : undefined).some((word) => HELP.includes(word))) {
    return print(io, commandHelp(command, await appearanceOf(io.stdout, io.env)));
  }
  const invocation = parse(command, argv);
  return (await command.load()).run(invocation, io);
}

/** Runs the `mcbain` command, and resolves to its exit code. */
export function main(argv: readonly string[], io: Io): Promise<number> {
  return runCommand(argv, io).catch((error) => reportFailure(error, io));
}
