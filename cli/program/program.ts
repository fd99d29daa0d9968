import { type Layout, layoutOf, offersScripts } from '../../src/argv/layout.js';
import type { Endpoint } from '../../src/endpoint/endpoint.types.js';
import { SHELLS } from '../terminal/shells.js';
import type { CliOptions } from './options.types.js';

/** An API as a command line offers it. */
export interface Program extends Layout {
  readonly endpoint: Endpoint;
  readonly options: CliOptions;
}

export function createProgram(endpoint: Endpoint, options: CliOptions, title?: string): Program {
  return {
    ...layoutOf(endpoint.outline, options, { title, isRemote: endpoint.isRemote }),
    endpoint,
    options,
  };
}

/** Where `completion` could also be an argument, only a shell's name after it makes it the command. */
export function asksForScript(
  program: Program,
  [first, shell, ...rest]: readonly string[],
): boolean {
  if (first !== 'completion' || !offersScripts(program)) return false;
  return (
    !(program.root.method || program.defaultCommand) ||
    (rest.length === 0 && SHELLS.some((known) => known === shell))
  );
}
