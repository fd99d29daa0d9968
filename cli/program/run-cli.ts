import type { AnyApi } from '../../src/dispatch/api.types.js';
import { isApi } from '../../src/dispatch/create-api.js';
import { localEndpoint } from '../../src/endpoint/local.js';
import { checkKeys, refuse } from '../../src/errors/declaring.js';
import { processIo } from '../terminal/io.js';
import type { CliOptions } from './options.types.js';
import { createProgram } from './program.js';
import { runProgram } from './run.js';

const OPTIONS = [
  ...['name', 'version', 'method', 'defaultSubcommand', 'subcommands', 'commonOptions'],
  ...['context', 'hooks', 'argv', 'signal', 'env', 'cwd', 'stdin', 'stdout', 'stderr'],
];
const HOOKS = ['beforeParse', 'afterParse', 'beforeOutput', 'afterOutput'];

/**
 * Runs an API as a command-line program, and resolves to the exit code. Unless you pass `stdout`,
 * it also sets `process.exitCode`.
 *
 * @example
 * await runCli(api, { name: 'calc', version: '1.0.0' }); // calc math add --one 1 --two 4
 */
export async function runCli(api: AnyApi, options: CliOptions = {}): Promise<number> {
  checkKeys('runCli', 'option', options, OPTIONS);
  checkKeys('runCli', 'hook', options.hooks ?? {}, HOOKS);
  if (!isApi(api)) refuse('runCli', 'the first argument must be an API.');
  const program = createProgram(localEndpoint(api), options);
  const code = await runProgram(program, options.argv ?? process.argv.slice(2), processIo(options));
  if (!options.stdout) process.exitCode = code;
  return code;
}
