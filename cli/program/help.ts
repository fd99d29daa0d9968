/** A program's `--help` and `--subcommands`. */

import { type Command, followNames, leavesOf } from '../../src/argv/commands.js';
import { offersScripts, optionTable } from '../../src/argv/layout.js';
import { commandSections } from '../../src/describe/manual/command-sections.js';
import { NamedTypes } from '../../src/describe/manual/named-types.js';
import { deprecationText } from '../../src/describe/manual/sections.js';
import { writeDefinitions, writeSection } from '../../src/describe/manual/text.js';
import { proseFor } from '../../src/describe/manual/text-prose.js';
import { definitionsFor } from '../../src/describe/manual/type-sections.js';
import {
  commonRows,
  groupRows,
  paramRows,
  type Row,
  type RowGroups,
  usageOf,
} from '../../src/describe/manual/usage.js';
import type { MethodManifest } from '../../src/manifest/manifest.types.js';
import { inLanguage, say, sayLabel } from '../../src/text/language/say.js';
import type { Translator } from '../../src/text/language/translator.js';
import { Page, type PageOptions } from '../../src/text/page.js';
import { summaryOf } from '../../src/text/summary.js';
import { SHELLS } from '../terminal/shells.js';
import { translateProgram } from './language.js';
import type { Program } from './program.js';

function subcommandRow({ defaultCommand }: Program, group: Command, command: Command): Row {
  return [
    command.path.slice(group.path.length).join(' '),
    command === defaultCommand ? `(${say('default')})` : '',
    summaryOf(command.description),
  ];
}

function subcommandsByTag(program: Program, group: Command): RowGroups {
  return groupRows(
    leavesOf(group).map((command) => [
      command.tag && say(command.tag),
      subcommandRow(program, group, command),
    ]),
  );
}

function writeColumns(page: Page, indent: number, rows: readonly Row[]): void {
  page.columns(
    indent,
    rows.map(([name, text, markdown]) => [name, proseFor(page, markdown, '', text)]),
  );
}

function writeRows(page: Page, title: string, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  page.gap();
  page.line(0, title, 'heading');
  writeColumns(page, 2, rows);
}

/** `title` is for the rows that are in no group. */
function writeGroups(page: Page, title: string, groups: RowGroups): void {
  for (const [group, rows] of groups)
    writeRows(
      page,
      group
        ? say(
            '{0}:',
            group.replace(/^./u, (first) => first.toUpperCase()),
          )
        : title,
      rows,
    );
}

/** What follows a method's options, and the named types that it mentions. */
function writeMethod(page: Page, method: MethodManifest, program: Program, command: Command): void {
  const { outline } = program.endpoint;
  // Names come from this method alone, so that help need not read the schemas of the whole API.
  const topics = [{ key: '', name: '', fullName: '', methods: [method], topics: [] }];
  const wording = { words: 'rules', types: new NamedTypes({ ...outline, topics }) } as const;
  const sections = commandSections(method, program, command, outline, { wording });
  for (const section of sections) writeSection(page, 0, section);
  writeDefinitions(page, definitionsFor(sections, wording));
}

function writeHelp(program: Program, command: Command, appearance: PageOptions): string {
  const method = command.method === undefined ? undefined : program.endpoint.method(command.method);
  const table = optionTable(program, method);
  const page = new Page(appearance, true);
  page.line(0, sayLabel('Usage'), 'heading', usageOf(program, command, table));
  page.gap();
  if (command.description) page.paragraph(0, proseFor(page, command.description));
  if (method?.deprecated !== undefined)
    page.line(0, sayLabel('Deprecated'), 'label', deprecationText(method));
  writeGroups(page, sayLabel('Subcommands'), subcommandsByTag(program, command));
  writeGroups(page, sayLabel('Options'), paramRows(table, command));
  page.gap();
  if (method) writeMethod(page, method, program, command);
  writeRows(page, sayLabel('Common options'), commonRows(program, table, method));
  page.gap();
  if (command === program.root && offersScripts(program))
    page.paragraph(
      0,
      say(
        'For tab completion, {0} prints a script.',
        `${program.title} completion ${SHELLS.join('|')}`,
      ),
    );
  return String(page);
}

function writeSubcommands(program: Program, group: Command, appearance: PageOptions): string {
  const page = new Page(appearance);
  writeColumns(
    page,
    0,
    leavesOf(group).map((command) => subcommandRow(program, group, command)),
  );
  return String(page);
}

function translating(
  write: typeof writeHelp,
): (...given: [...Parameters<typeof writeHelp>, Translator?]) => string {
  return (program, command, appearance, translator) => {
    if (!translator) return write(program, command, appearance);
    const shown = translateProgram(program, translator);
    const { node } = followNames(shown.root, command.path);
    return inLanguage(translator, () => write(shown, node, appearance));
  };
}

export const helpText = translating(writeHelp);
export const subcommandsText = translating(writeSubcommands);
