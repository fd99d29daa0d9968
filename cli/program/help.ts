/** A program's `--help` and `--subcommands`. */

import { type Command, leavesOf } from '../../src/argv/commands.js';
import { offersScripts, optionTable } from '../../src/argv/layout.js';
import { commandSections } from '../../src/describe/manual/command-sections.js';
import { dedent, summaryOf } from '../../src/describe/manual/sections.js';
import { writeSection } from '../../src/describe/manual/text.js';
import { commonRows, paramRows, type Row, usageOf } from '../../src/describe/manual/usage.js';
import { Page, type PageOptions } from '../../src/text/page.js';
import { SHELLS } from '../terminal/shells.js';
import type { Program } from './program.js';

function subcommandRows({ defaultCommand }: Program, group: Command): Row[] {
  return leavesOf(group).map((command) => [
    command.path.slice(group.path.length).join(' '),
    `${summaryOf(command.description)}${command === defaultCommand ? ' (default)' : ''}`.trim(),
  ]);
}

function writeRows(page: Page, title: string, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  page.gap();
  page.line(0, title, 'heading');
  page.columns(2, rows);
}

export function helpText(program: Program, command: Command, appearance: PageOptions): string {
  const method = command.method === undefined ? undefined : program.endpoint.method(command.method);
  const table = optionTable(program, method);
  const page = new Page(appearance);
  page.line(0, 'Usage:', 'heading', usageOf(program, command, table));
  page.gap();
  if (command.description) page.paragraph(0, dedent(command.description));
  if (method?.deprecated !== undefined) page.line(0, 'Deprecated:', 'label', method.deprecated);
  writeRows(page, 'Subcommands:', subcommandRows(program, command));
  writeRows(page, 'Options:', paramRows(table, command));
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
  page.columns(0, subcommandRows(program, group));
  return String(page);
}
