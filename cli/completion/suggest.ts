/** The suggestions for one word of a program's command line. */

import { commandAt, partsOf } from '../../src/argv/commands.js';
import { offersScripts } from '../../src/argv/layout.js';
import { splitOption, withPrefix, wordsFor } from '../../src/complete/resolve.js';
import type { Completion, CompletionWord } from '../../src/core/declare/completion.types.js';
import { isHash } from '../../src/core/values/type-guards.js';
import type { Input } from '../../src/endpoint/endpoint.types.js';
import { CommandLine } from '../program/input/command-line.js';
import { readConfig } from '../program/input/config/apply.js';
import { readSections } from '../program/input/config/files.js';
import { readEnvironment } from '../program/input/gather.js';
import { mergeParams } from '../program/input/layer.js';
import { parseStructured } from '../program/input/structured.js';
import type { Program } from '../program/program.js';
import type { Io } from '../terminal/io.js';
import { SHELLS } from '../terminal/shells.js';
import { askCompleter } from './ask-completer.js';
import {
  commandWords,
  commonWords,
  fieldValues,
  optionValues,
  paramWords,
  type Values,
} from './vocabulary.js';

/**
 * The parameters typed so far, over those of the config and the environment. It reads no
 * parameter's file, and never prompts.
 */
function inputSoFar(program: Program, line: CommandLine, io: Io): Input {
  const environment = readEnvironment(program, line, io);
  const lower = [...readConfig(program, line, io), environment].map(({ params }) => params);
  line.placePositionals();
  const given = [...lower, line.command.params ?? {}, line.layer.params].reduce(mergeParams, {});
  return { format: 'text', params: given, parse: parseStructured };
}

async function completionOf(
  values: Values,
  word: string,
  program: Program,
  line: CommandLine,
  io: Io,
): Promise<Completion> {
  if (values === 'profiles')
    return readSections(program, line.settings, io).flatMap(({ profile }) => profile ?? []);
  if (Array.isArray(values)) return values;
  if ('files' in values) return { words: [], ...values };
  const method = line.command.method ?? '';
  const input = inputSoFar(program, line, io);
  const lines = line.headerLines;
  return askCompleter(program.endpoint, {
    method,
    input,
    headers:
      lines.length > 0
        ? (await import('../program/input/headers.js')).parseHeaders(lines)
        : undefined,
    completing: { keys: values.field.keys, word },
    context: (params) =>
      program.options.context?.({
        method,
        params: isHash(params) ? params : {},
        options: line.settings.toObject(),
        env: io.env,
      }),
  });
}

/** The subcommands to suggest, also for a dotted word such as `math.a`. */
function subcommandsFor(
  word: string,
  { endpoint }: Program,
  { named }: CommandLine,
): CompletionWord[] {
  const { separator } = endpoint.outline;
  const start = word.slice(0, word.length - (partsOf(word, separator).at(-1) ?? '').length);
  if (start === '') return commandWords(named);
  const joiner = start.endsWith(separator) ? separator : '.';
  const group = commandAt(named, start.slice(0, -joiner.length), separator);
  return group ? withPrefix(start, commandWords(group, joiner)) : [];
}

export async function suggest(
  program: Program,
  before: readonly string[],
  word: string,
  io: Io,
): Promise<readonly CompletionWord[]> {
  if (
    before.length === 1 &&
    before[0] === 'completion' &&
    offersScripts(program) &&
    !program.root.method
  )
    return wordsFor(word, SHELLS, io);
  const line = new CommandLine(program, before);
  const { last, table, scanner, positionals } = line;
  const completeValues = async (values: Values, typed = word): Promise<readonly CompletionWord[]> =>
    wordsFor(typed, await completionOf(values, typed, program, line, io), io);
  const options = (): CompletionWord[] => [
    ...paramWords(table),
    ...commonWords(program, table, line.method),
  ];

  if (line.problem?.status === 404) return [];
  if (last?.kind === 'option' && last.text === undefined)
    return completeValues(optionValues(last.option));
  if (word.startsWith('-') && !scanner.hasEnded) {
    const [flag, value] = splitOption(word) ?? [];
    if (flag === undefined) return completeValues(options());
    const option = table.options.get(flag);
    return option ? withPrefix(`${flag}=`, await completeValues(optionValues(option), value)) : [];
  }
  const open = line.openPositions;
  const field = open[positionals.length] ?? open.find(({ greedy }) => greedy);
  const values = field ? await completeValues(fieldValues(field)) : [];
  if (!line.named.method && positionals.length === 0)
    return [...(await completeValues(subcommandsFor(word, program, line))), ...values];
  return field || scanner.hasEnded ? values : completeValues(options());
}
