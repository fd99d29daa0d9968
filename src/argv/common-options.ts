/** The options that every subcommand takes. */

import { LOG_LEVELS } from '../core/call/active-call.js';
import { FORMATS } from '../core/declare/formats.js';
import { checkKeys, throwDefinitionError } from '../core/errors/declaring.js';
import { say } from '../text/language/say.js';
import type { CommonOptionChange, ProgramOptions } from './options.types.js';

export interface CommonOption extends CommonOptionChange {
  /** Its name in code, which stays when it is renamed. */
  readonly key: string;
  readonly name: string;
  /** A flag that is short for a value of another option. */
  readonly sets?: readonly [key: string, value: string];
  /** It applies to a single run, so a config file cannot set it. */
  readonly isOneOff?: boolean;
  /** A subcommand's help leaves it out. */
  readonly isTopLevel?: boolean;
  /** It works, but help and completion leave it out. */
  readonly isHidden?: boolean;
  /** On a name collision, the parameter keeps the flag. */
  readonly yieldsToParams?: boolean;
  /** The pattern that its value must match, and the error message if it does not. */
  readonly form?: readonly [pattern: RegExp, advice: string];
}

export type Definitions = Readonly<Record<string, Omit<CommonOption, 'key' | 'name'>>>;

const BUILT_IN: Definitions = {
  help: { aliases: ['h', '?'], summary: 'Shows this help.', isOneOff: true },
  version: { summary: 'Shows the version.', isOneOff: true, isTopLevel: true },
  subcommands: { summary: 'Lists the subcommands.', isOneOff: true, isTopLevel: true },
  format: { value: 'format', choices: FORMATS, summary: 'How to print the result.' },
  json: { sets: ['format', 'json'], summary: 'Prints [status, message, result, meta] as JSON.' },
  'naked-res': { summary: 'Prints only the result, in JSON and YAML.' },
  'page-result': { summary: 'Shows the result in $PAGER.' },
  'view-result': { summary: 'Opens the result in $VIEWER.' },
  'dry-run': { summary: 'Changes nothing, or refuses to run.' },
  'config-path': { value: 'file', summary: 'Reads this config file instead.', isOneOff: true },
  'config-profile': {
    value: 'name',
    summary: 'Also uses the sections of this profile.',
    isOneOff: true,
  },
  'no-config': { summary: 'Reads no config file.', isOneOff: true },
  'log-level': {
    value: 'level',
    choices: ['off', ...LOG_LEVELS],
    summary: 'What to log; by default, warnings and errors.',
  },
  quiet: { sets: ['log-level', 'error'], summary: 'Logs only errors, and shows no progress.' },
  verbose: { sets: ['log-level', 'info'], summary: 'Logs info too.' },
  debug: { sets: ['log-level', 'debug'], summary: 'Logs debug too, and shows stack traces.' },
  trace: { sets: ['log-level', 'trace'], summary: 'Logs everything.' },
};

/** `Name: value`, as `--header` takes it. */
export const HEADER = /^([\w!#$%&'*+.^`|~-]+):([\t -~\x80-\xff]*)$/;
export const HEADER_ADVICE = "must look like 'Name: value'";

/**
 * Options of a remote program. They yield to parameters, so a method has the same flags locally
 * and remotely.
 */
export const REMOTE: Definitions = {
  header: {
    value: 'header',
    summary: "Sends 'Name: value' to the server.",
    form: [HEADER, HEADER_ADVICE],
    isTopLevel: true,
    yieldsToParams: true,
  },
};

/** Whether the program has an option of this name, to which a newer built-in one yields. */
export function isTaken(name: string, changes: ProgramOptions['commonOptions'] = {}): boolean {
  return Object.entries(changes).some(([key, change]) =>
    [key, ...(change ? [change.name, ...(change.aliases ?? [])] : [])].includes(name),
  );
}

/**
 * `--header` for a local API, unless the program has an option of that name. It is shown only where
 * the API is known to read a header.
 */
export function localHeader(
  changes: ProgramOptions['commonOptions'] = {},
  isShown: boolean,
): Definitions {
  if (isTaken('header', changes)) return {};
  return {
    header: {
      value: 'header',
      summary: "Gives the call the header 'Name: value'.",
      // A bare `Name:` has lost its quotes, and the next word, perhaps a token, would be an argument.
      form: [/^[\w!#$%&'*+.^`|~-]+:[\t -~\x80-\xff]+$/, HEADER_ADVICE],
      isHidden: !isShown,
      yieldsToParams: true,
    },
  };
}

/** `-v` and `--man`, each unless the program has an option of that name. */
export function infoOptions(changes: ProgramOptions['commonOptions']): Definitions {
  const man = { summary: 'Shows the man page.', isOneOff: true, isTopLevel: true };
  return {
    ...(!isTaken('v', changes) && { version: { ...BUILT_IN.version, aliases: ['v'] } }),
    ...(!isTaken('man', changes) && { man: { ...man, yieldsToParams: true } }),
  };
}

/** `--format`, with the program's own formats among its choices. */
export function formatOption(formats: ProgramOptions['formats'] = {}): Definitions {
  const choices = [...new Set([...FORMATS, ...Object.keys(formats)])];
  return { format: { ...BUILT_IN.format, choices } };
}

/** `--lang`, for an API that has translations. */
export const LANGUAGE: Definitions = {
  lang: { value: 'language', summary: 'The language of help and errors.', yieldsToParams: true },
};

const ON_HISTORY = { isOneOff: true, isTopLevel: true, yieldsToParams: true };

export const UNDO: Definitions = {
  undo: { summary: 'Takes back the last command that changed something.', ...ON_HISTORY },
  redo: { summary: 'Does again what was last undone.', ...ON_HISTORY },
  history: { summary: 'Lists what can be undone and redone.', ...ON_HISTORY },
  'clear-history': { summary: 'Forgets all that.', ...ON_HISTORY },
};

export function flagOf(name: string): string {
  return [...name].length === 1 ? `-${name}` : `--${name}`;
}

export function flagsOf({ name, aliases = [] }: CommonOption): string[] {
  return [name, ...aliases].map(flagOf);
}

/** Merges the built-in options, the `added` ones, and the author's `changes`. */
export function commonOptions(
  added: Definitions,
  changes: ProgramOptions['commonOptions'] = {},
): CommonOption[] {
  const known = new Map(Object.entries({ ...BUILT_IN, ...added }));
  const options = [...new Set([...known.keys(), ...Object.keys(changes)])].flatMap((key) => {
    const change = Object.hasOwn(changes, key) ? changes[key] : {};
    if (change === false) return [];
    checkKeys(`Common option ${key}`, 'key', change, [
      'name',
      'aliases',
      'summary',
      'value',
      'choices',
    ]);
    const option = { key, name: key, ...known.get(key), ...change };
    if (option.summary) option.summary = say(option.summary);
    return option;
  });
  const flags = options.flatMap(flagsOf);
  const duplicate = flags.find((flag, index) => flags.indexOf(flag) !== index);
  if (duplicate) throwDefinitionError('runCli', `two common options are called ${duplicate}.`);
  return options;
}
