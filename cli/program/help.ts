/** A program's `--help` and `--subcommands`. */

import { type Command, leavesOf } from '../../src/argv/commands.js';
import { offersScripts, optionTable } from '../../src/argv/layout.js';
import { commandSections } from '../../src/describe/manual/command-sections.js';
import { dedent, summaryOf } from '../../src/describe/manual/sections.js';
import { writeSection } from '../../src/describe/manual/text.js';
import {
  commonRows,
  groupRows,
  paramRows,
  type Row,
  type RowGroups,
  usageOf,
} from '../../src/describe/manual/usage.js';
import { Page, type PageOptions } from '../../src/text/page.js';
import { SHELLS } from '../terminal/shells.js';
import type { Program } from './program.js';

function subcommandRow({ defaultCommand }: Program, group: Command, command: Command): Row {
  return [
    command.path.slice(group.path.length).join(' '),
    `${summaryOf(command.description)}${command === defaultCommand ? ' (default)' : ''}`.trim(),
  ];
}

function subcommandsByTag(program: Program, group: Command): RowGroups {
  return groupRows(
    leavesOf(group).map((command) => [command.tag, subcommandRow(program, group, command)]),
  );
}

function writeRows(page: Page, title: string, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  page.gap();
  page.line(0, title, 'heading');
  page.columns(2, rows);
}

/** `title` is for the rows that are in no group. */
function writeGroups(page: Page, title: string, groups: RowGroups): void {
  for (const [group, rows] of groups)
    writeRows(
      page,
      group ? `${group.replace(/^./u, (first) => first.toUpperCase())}:` : title,
      rows,
    );
}

export function helpText(program: Program, command: Command, appearance: PageOptions): string {
  const method = command.method === undefined ? undefined : program.endpoint.method(command.method);
  const table = optionTable(program, method);
  const page = new Page(appearance);
  page.line(0, 'Usage:', 'heading', usageOf(program, command, table));
  page.gap();
  if (command.description) page.paragraph(0, dedent(command.description));
  if (method?.deprecated !== undefined) page.line(0, 'Deprecated:', 'label', method.deprecated);
  writeGroups(page, 'Subcommands:', subcommandsByTag(program, command));
  writeGroups(page, 'Options:', paramRows(table, command));
  page.gap();
  for (const section of method
    ? commandSections(method, program, command, program.endpoint.outline)
    : [])
    writeSection(page, 0, section);
  writeRows(page, 'Common options:', commonRows(program, table, method));
  page.gap();
  if (command === program.root && offersScripts(program))
    page.paragraph(
      0,
      `For tab completion, ${program.title} completion ${SHELLS.join('|')} prints a script.`,
    );
  return String(page);
}

export function subcommandsText(program: Program, group: Command, appearance: PageOptions): string {
  const page = new Page(appearance);
  page.columns(
    0,
    leavesOf(group).map((command) => subcommandRow(program, group, command)),
  );
  return String(page);
}
