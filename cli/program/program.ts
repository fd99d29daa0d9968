import type { Endpoint } from '../../src/endpoint/endpoint.types.js';
import { allMethods } from '../../src/manifest/lookup.js';
import type { MethodManifest } from '../../src/manifest/manifest.types.js';
import { kebabCase } from '../../src/text/case.js';
import { SHELLS } from '../completion/request.js';
import { type Command, commandTree, declaredCommand } from './commands.js';
import { type CommonOption, commonOptions, REMOTE, UNDO } from './common-options.js';
import type { CliOptions } from './options.types.js';

/** An API as a command line offers it. */
export interface Program {
  /** What the user typed to start it, such as `mcbain call MyAPI`. */
  readonly title: string;
  /** PROG, in the names of its files and variables. Without one, it has none of them. */
  readonly name: string | undefined;
  readonly endpoint: Endpoint;
  readonly root: Command;
  readonly defaultCommand: Command | undefined;
  readonly common: readonly CommonOption[];
  readonly options: CliOptions;
  /** It keeps a journal, and takes `--undo`. */
  readonly hasHistory: boolean;
}

export function createProgram(endpoint: Endpoint, options: CliOptions, title?: string): Program {
  const { outline, isRemote } = endpoint;
  const { defaultSubcommand } = options;
  // A server must not choose which of the user's files are read.
  const name =
    options.name ?? (isRemote ? undefined : kebabCase(outline.name).replace(/[\s/\\]+/g, '-'));
  const root = commandTree(outline, options);
  const unused = root.method ? { subcommands: false as const } : {};
  const hasHistory = !isRemote && allMethods(outline).some(({ undoable }) => undoable);
  return {
    hasHistory,
    title: title ?? name ?? outline.name,
    name,
    endpoint,
    root,
    defaultCommand:
      defaultSubcommand === undefined
        ? undefined
        : declaredCommand(root, defaultSubcommand, outline.separator),
    common: commonOptions(isRemote ? REMOTE : hasHistory ? UNDO : {}, {
      ...unused,
      ...options.commonOptions,
    }),
    options,
  };
}

/** Such as `FILE_TOOL_OPT`. */
export function variableOf({ name }: Program, suffix: string): string | undefined {
  return name && `${name.toUpperCase().replace(/[^A-Z\d]/g, '_')}_${suffix}`;
}

/** The common options worth showing for a method, or for a group of them. */
export function commonFor(
  { common, root }: Program,
  method: MethodManifest | undefined,
): CommonOption[] {
  return common
    .filter(({ isTopLevel }) => !isTopLevel || !method || root.method)
    .filter(({ key }) => key !== 'dry-run' || !method || method.dryRun);
}

/** Whether `completion` prints a script. It does not under `mcbain call`, nor in place of the API's own topic. */
export function offersScripts({ root, title, name }: Program): boolean {
  return title === name && !root.children.has('completion');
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
