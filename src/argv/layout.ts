import { allMethods } from '../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../manifest/manifest.types.js';
import { paramsSchema } from '../manifest/params-schema.js';
import { kebabCase } from '../text/case.js';
import { quoteWord } from '../text/shell-words.js';
import { type Command, commandTree, declaredCommand } from './commands.js';
import {
  type CommonOption,
  commonOptions,
  formatOption,
  infoOptions,
  isTaken,
  LANGUAGE,
  localHeader,
  REMOTE,
  UNDO,
} from './common-options.js';
import { fieldsOf } from './fields.js';
import { OptionTable } from './option-table.js';
import type { ProgramOptions } from './options.types.js';

/** The subcommands and options of a program. Its argument parser and its manuals share this. */
export interface Layout {
  /** What the user types to start it, such as `mcbain call MyAPI`. */
  readonly title: string;
  /** PROG in `PROG.conf` and `PROG_OPT`. A program without a name reads no config file or variable. */
  readonly name: string | undefined;
  readonly root: Command;
  readonly defaultCommand: Command | undefined;
  readonly common: readonly CommonOption[];
  /** It keeps a journal, and takes `--undo`. */
  readonly hasHistory: boolean;
  /** The `--header` of a local API, unless the program has taken that name. */
  readonly headerOption: CommonOption | undefined;
  /** `--man` is the built-in option, and not one of the program's own. */
  readonly hasMan: boolean;
  /** The same for `--lang`. */
  readonly hasLang: boolean;
}

export function layoutOf(
  outline: Manifest,
  options: ProgramOptions,
  { title, isRemote }: { title?: string | undefined; isRemote?: boolean | undefined },
): Layout {
  const { defaultSubcommand } = options;
  // An untrusted server must not choose, by its API's name, which config files are read.
  const name =
    options.name ?? (isRemote ? undefined : kebabCase(outline.name).replace(/[\s/\\]+/g, '-'));
  const root = commandTree(outline, options);
  const unused = root.method ? { subcommands: false as const } : {};
  const hasHistory = !isRemote && allMethods(outline).some(({ undoable }) => undoable);
  const header = isRemote
    ? REMOTE
    : localHeader(options.commonOptions, 'securitySchemes' in outline);
  const info = infoOptions(options.commonOptions);
  const hasLang = outline.translations !== undefined && !isTaken('lang', options.commonOptions);
  const common = commonOptions(
    {
      ...info,
      ...formatOption(options.formats),
      ...header,
      ...(hasLang && LANGUAGE),
      ...(hasHistory && UNDO),
    },
    { ...unused, ...options.commonOptions },
  );
  return {
    title: title ?? name ?? quoteWord(outline.name),
    name,
    root,
    defaultCommand:
      defaultSubcommand === undefined
        ? undefined
        : declaredCommand(root, defaultSubcommand, outline.separator),
    common,
    hasHistory,
    hasLang,
    hasMan: 'man' in info,
    headerOption:
      !isRemote && header.header ? common.find(({ key }) => key === 'header') : undefined,
  };
}

export function optionTable({ common }: Layout, method: MethodManifest | undefined): OptionTable {
  return new OptionTable(common, method && fieldsOf(paramsSchema(method)));
}

/** The common options worth showing for a method, or for a group of them. */
export function commonFor(
  { common, root }: Layout,
  method: MethodManifest | undefined,
): CommonOption[] {
  return common
    .filter(({ isHidden }) => !isHidden)
    .filter(({ isTopLevel }) => !isTopLevel || !method || root.method)
    .filter(({ key }) => key !== 'dry-run' || !method || method.dryRun);
}

/** The name of one of the program's environment variables, such as `FILE_TOOL_OPT`. */
export function variableOf({ name }: Layout, suffix: string): string | undefined {
  return name && `${name.toUpperCase().replace(/[^A-Z\d]/g, '_')}_${suffix}`;
}

/**
 * Whether the `completion` subcommand is available: not under `mcbain call`, nor if the API uses
 * that name.
 */
export function offersScripts({ root, title, name }: Layout): boolean {
  return title === name && !root.children.has('completion');
}
