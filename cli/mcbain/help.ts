import { Page, type PageOptions } from '../../src/text/page.js';
import { COMMANDS, type Command } from './command-table.js';
import { usageOf } from './parse.js';

export function mainHelp(appearance: PageOptions): string {
  const page = new Page(appearance);
  page.line(0, 'Usage:', 'heading', 'mcbain <command> [options]');
  page.gap();
  page.line(0, 'Commands:', 'heading');
  page.columns(
    2,
    COMMANDS.map(({ name, summary }) => [name, summary]),
  );
  page.gap();
  page.paragraph(0, 'Run mcbain <command> --help for its options, or mcbain --version.');
  return String(page);
}

export function commandHelp(
  { name, words, summary, options }: Command,
  appearance: PageOptions,
): string {
  const page = new Page(appearance);
  page.line(0, 'Usage:', 'heading', `mcbain ${name} ${words} [options]`);
  page.gap();
  page.paragraph(0, summary);
  page.gap();
  if (options.length > 0) page.line(0, 'Options:', 'heading');
  page.columns(
    2,
    options.map((option) => [
      usageOf(option),
      option.choices ? `${option.summary} One of ${option.choices.join(', ')}.` : option.summary,
    ]),
  );
  return String(page);
}
