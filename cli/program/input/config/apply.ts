/** Turns the sections of config files into parameters and settings. */

import { type Command, commandAt, leavesOf } from '../../../../src/argv/commands.js';
import { optionTable } from '../../../../src/argv/layout.js';
import type { Option, OptionTable } from '../../../../src/argv/option-table.js';
import { BadRequest } from '../../../../src/core/errors/errors.js';
import { didYouMean, nearMiss } from '../../../../src/core/errors/near-miss.js';
import { holdsSecret } from '../../../../src/manifest/options.js';
import type { Io } from '../../../terminal/io.js';
import type { Program } from '../../program.js';
import { holdsWindowsPath } from '../brackets.js';
import type { CommandLine } from '../command-line.js';
import { Layer } from '../layer.js';
import { Settings } from '../settings.js';
import { type ConfigSection, configFiles, readSections } from './files.js';

const normalizeKey = (name: string): string => name.toLowerCase().replace(/[-_. ]/g, '');

function optionFor(key: string, { options }: OptionTable): Option | undefined {
  const exact = options.get(`--${key}`);
  const option =
    exact ??
    [...options].find(
      ([flag]) => flag.startsWith('--') && normalizeKey(flag) === normalizeKey(key),
    )?.[1];
  return option?.common?.isOneOff ? undefined : option;
}

/** The command, or group of commands, that a section is for. */
function scopeOf({ root, endpoint }: Program, { subcommand, file, line }: ConfigSection): Command {
  const { separator } = endpoint.outline;
  if (subcommand === undefined || subcommand === root.method) return root;
  const command =
    commandAt(root, subcommand, separator) ?? commandAt(root, subcommand.toLowerCase(), separator);
  if (command) return command;
  const names = leavesOf(root).map(({ path }) => path.join('.'));
  throw new BadRequest(
    `${file}:${line}: there is no subcommand ${subcommand}.${didYouMean(nearMiss(subcommand, names))}`,
  );
}

const commandsIn = (scope: Command): Command[] =>
  scope.method ? [scope] : leavesOf(scope, { withHidden: true });

/** A `header` key is for a parameter of that name, if any method that the section covers has one. */
function isForParam(program: Program, section: ConfigSection, key: string): boolean {
  return commandsIn(scopeOf(program, section)).some(
    ({ method = '' }) =>
      optionFor(key, optionTable(program, program.endpoint.method(method)))?.field,
  );
}

/** Rejects unknown keys, so a typo is not silently ignored. Other methods' options are built lazily. */
function checkKeys(program: Program, line: CommandLine, sections: readonly ConfigSection[]): void {
  const tables = new Map([[line.command.method, line.table]]);
  const tableOf = ({ method = '' }: Command): OptionTable => {
    const table = tables.get(method) ?? optionTable(program, program.endpoint.method(method));
    tables.set(method, table);
    return table;
  };
  for (const section of sections) {
    const commands = commandsIn(scopeOf(program, section));
    if (commands.includes(line.command)) commands.unshift(line.command);
    const stray = section.entries.find(
      ({ key }) => !commands.some((command) => optionFor(key, tableOf(command))),
    );
    if (!stray) continue;
    const known = commands
      .flatMap((command) => [...tableOf(command).options.keys()])
      .map((flag) => flag.replace(/^-+/, ''));
    const near = nearMiss(stray.key, known);
    // A line without a value may be the rest of a secret that was wrapped.
    const mayBeSecret =
      near === undefined &&
      /^(true|=*)$/.test(stray.value) &&
      (section.entries.some(({ key }) => normalizeKey(key) === 'header') ||
        commands.some((command) =>
          tableOf(command).fields.some(({ schema, root }) => holdsSecret(schema, root)),
        ));
    const problem =
      near === stray.key
        ? `${near} cannot be set in a config file.`
        : `${section.subcommand ?? 'the program'} has no option ${mayBeSecret ? '***' : stray.key}.${didYouMean(near)}`;
    throw new BadRequest(`${section.file}:${stray.line}: ${problem}`);
  }
}

function unknownProfileError(
  profile: string,
  sections: readonly ConfigSection[],
  files: readonly string[],
): BadRequest {
  const known = sections.filter((section) => section.profile !== undefined);
  const listed = known.map(({ file, line, profile }) => `\n  ${file}:${line}: ${profile}`).join('');
  const near = nearMiss(
    profile,
    known.map((section) => section.profile ?? ''),
  );
  return new BadRequest(
    `There is no profile ${profile} in ${files.join(', ') || 'any config file'}.${didYouMean(near)}${listed && ` The profiles are:${listed}`}`,
  );
}

/** JSON and YAML would silently read the `\n` of `["C:\new"]` as a line break. */
function checkBackslashes({ field, reading }: Option, value: string, label: string): void {
  const isParsed =
    field?.shape === 'list' || field?.shape === 'hash' || reading === 'json' || reading === 'yaml';
  if (isParsed && /^[[{]/.test(value) && holdsWindowsPath(value)) {
    throw new BadRequest(
      `${label} has a Windows path in double quotes. Write each backslash as \\\\, or use single quotes.`,
    );
  }
}

/** A layer for each section that applies, the most specific last. Common options take effect at once. */
export function readConfig(program: Program, line: CommandLine, io: Io): Layer[] {
  const sections = readSections(program, line.settings, io);
  const profile = line.settings.flag('no-config')
    ? undefined
    : line.settings.text('config-profile');
  const isOfProfile = (section: ConfigSection): boolean =>
    section.profile?.toLowerCase() === profile?.toLowerCase();
  if (profile !== undefined && !sections.some(isOfProfile)) {
    throw unknownProfileError(profile, sections, configFiles(program, line.settings, io));
  }
  checkKeys(program, line, sections);

  const rank = (section: ConfigSection): number =>
    (section.profile ? 1000 : 0) +
    (scopeOf(program, section) === line.command ? 999 : scopeOf(program, section).path.length);
  // A method's own section also serves the subcommands that call it, but theirs serve no other.
  const plain = commandAt(
    program.root,
    line.command.method ?? '',
    program.endpoint.outline.separator,
  );
  const isOwn = (command: Command): boolean =>
    command === line.command ||
    (command === plain &&
      command.method === line.command.method &&
      Object.keys(command.params ?? {}).length === 0);
  const covers = (scope: Command): boolean =>
    scope === program.root || commandsIn(scope).some(isOwn);
  const applying = sections
    .filter((section) => section.profile === undefined || isOfProfile(section))
    .filter((section) => covers(scopeOf(program, section)))
    .sort((left, right) => rank(left) - rank(right));
  const settings = new Settings();
  const layers = applying.map((section) => {
    const layer = new Layer();
    let yieldsHeader: boolean | undefined;
    for (const { key, value, line: number } of section.entries) {
      const option = optionFor(key, line.table);
      if (option?.common && option.common === program.headerOption) {
        yieldsHeader ??= isForParam(program, section, key);
        if (yieldsHeader) continue;
      }
      const label = `${section.file}:${number}: ${key}`;
      if (option) checkBackslashes(option, value, label);
      if (option?.common) settings.add(option, value, label);
      else if (option) layer.read(option.field, option.reading, value, label, true);
    }
    return layer;
  });
  line.settings.fallBackOn(settings);
  return layers;
}
