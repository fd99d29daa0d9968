import { variableOf } from '../../../src/argv/layout.js';
import type { Endpoint } from '../../../src/endpoint/endpoint.types.js';
import { splitWords } from '../../../src/text/shell-words.js';
import type { Io } from '../../terminal/io.js';
import { CommandLine } from '../input/command-line.js';
import { readSections } from '../input/config/files.js';
import type { CliOptions } from '../options.types.js';
import { createProgram } from '../program.js';

/** Stands in for a server that has not been asked yet. With no topics, nothing else of it is used. */
const UNKNOWN = {
  isRemote: true,
  outline: { name: '', separator: '.', topics: [] },
} as unknown as Endpoint;

/** The headers from config, `PROG_OPT` and the arguments, which are needed before the manifest is known. */
export function headersIn(
  argv: readonly string[],
  { name, commonOptions }: CliOptions,
  io: Io,
): string[] {
  const program = createProgram(UNKNOWN, {
    ...(name && { name }),
    ...(commonOptions && { commonOptions }),
  });
  const { settings } = new CommandLine(program, argv);
  settings.fallBackOn(
    new CommandLine(program, splitWords(io.env[variableOf(program, 'OPT') ?? ''] ?? '').words)
      .settings,
  );
  const profile = settings.text('config-profile')?.toLowerCase();
  const sections = readSections(program, settings, io).filter(
    ({ subcommand }) => subcommand === undefined,
  );
  const configured = [undefined, profile]
    .flatMap((wanted) => sections.filter((section) => section.profile?.toLowerCase() === wanted))
    .flatMap(({ entries }) => entries.filter(({ key }) => key.toLowerCase() === 'header'));
  return [...configured.map(({ value }) => value), ...settings.texts('header')];
}
