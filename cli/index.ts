export type {
  CliCall,
  CliHooks,
  CliOptions,
  CommonOptionChange,
  Subcommand,
} from './program/options.types.js';
export { runCli } from './program/run-cli.js';
