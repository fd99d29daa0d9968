export type { CommonOptionChange, Subcommand } from '../src/argv/options.types.js';
export { parseArgs } from './parse-args.js';
export type { CliCall, CliFormat, CliHooks, CliOptions } from './program/options.types.js';
export { runCli } from './run-cli.js';
export type { CliTheme } from './terminal/theme.types.js';
