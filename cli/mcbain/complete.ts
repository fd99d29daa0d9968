/** Completion for `mcbain` itself. */

import { completeOptions, type OptionsTable } from '../../src/complete/options-table.js';
import { withPrefix, wordsFor } from '../../src/complete/resolve.js';
import type { Completion, CompletionWord } from '../../src/core/declare/completion.types.js';
import { NamedTypes } from '../../src/describe/manual/named-types.js';
import { MODULE_EXTENSIONS } from '../../src/load/extensions.js';
import { selectTarget } from '../../src/manifest/lookup.js';
import type { Manifest } from '../../src/manifest/manifest.types.js';
import { summaryOf } from '../../src/text/summary.js';
import { respond } from '../completion/respond.js';
import { suggest } from '../completion/suggest.js';
import { translateProgram, userTranslator } from '../program/language.js';
import type { Io } from '../terminal/io.js';
import { COMMANDS, type Command } from './command-table.js';
import { programIn } from './commands/call.js';
import { COMMAND_WORDS, MAIN_OPTIONS, takesPath } from './grammar.js';
import { apiNames } from './locate/api-names.js';
import { openEndpoint } from './locate/open.js';
import { findSubject } from './locate/subject.js';
import { parseTarget, partOf } from './locate/target.js';

type Given = Readonly<Record<string, string>>;

const FILES: Completion = { words: [], files: {} };
const PATH_WORDS: Readonly<Record<string, Completion>> = {
  '<file>': FILES,
  '[folder]': { words: [], files: { onlyFolders: true } },
};
const API_FILES: Completion = {
  words: [],
  files: { extensions: [...MODULE_EXTENSIONS, '.json', '.sock'] },
};

function partsUnder(manifest: Manifest, part: string): CompletionWord[] {
  const topic = selectTarget(manifest, part).topics.at(-1);
  return [
    ...(topic ?? manifest).topics.map(({ key, description }) => ({
      word: `${key}.`,
      summary: summaryOf(description),
    })),
    ...(topic?.methods ?? []).map(({ name, description }) => ({
      word: name,
      summary: summaryOf(description),
    })),
  ];
}

/** The API's name, and what may follow `above`. Only `describe` takes a type, or a target without the API's name. */
async function wordsAfter(
  above: string | undefined,
  command: Command,
  { '--api': module, '--header': header }: Given,
  { cwd }: Io,
): Promise<[string, CompletionWord[]]> {
  const headers = header ? [header] : [];
  if (command.name !== 'describe') {
    const target = parseTarget(above, module, cwd);
    const { outline } = await openEndpoint(target, cwd, () => headers);
    return [outline.name, partsUnder(outline, partOf(target, outline))];
  }
  const { manifest, target } = await findSubject({ word: above, module, cwd, headers });
  const types = (target === '' ? new NamedTypes(manifest).all : []).map(
    ({ name, description }) => ({ word: name, summary: summaryOf(description) }),
  );
  return [manifest.name, [...partsUnder(manifest, target), ...types]];
}

/** Completes a target such as `MyAPI.Math.add`. A command that takes only a whole API stops at its name. */
async function completeTarget(
  word: string,
  command: Command,
  given: Given,
  io: Io,
): Promise<Completion> {
  if (/^[.~]|\//.test(word)) return API_FILES;
  const [, above] = /^(.+)\.[^.]*$/.exec(word) ?? [];
  if (above === undefined && given['--api'] === undefined) {
    const names = wordsFor(
      word,
      apiNames(io.cwd).map((name) => (command.takesPart ? `${name}.` : name)),
      io,
    );
    return names.length > 0 ? names : API_FILES;
  }
  const [name, parts] = await wordsAfter(above, command, given, io);
  return above === undefined ? [`${name}.`, ...parts] : withPrefix(`${above}.`, parts);
}

function tableOf(command: Command, io: Io): OptionsTable {
  const options = command.options.map((option) => {
    const values =
      option.value === undefined ? undefined : takesPath(option) ? FILES : (option.choices ?? []);
    return [`--${option.name}`, { summary: option.summary, values }];
  });
  return {
    options: { ...Object.fromEntries(options), '--help': {} },
    positionals: (word, { options: given, positionals }) =>
      positionals.length >= command.words.split(' ').length
        ? []
        : (command.choices ??
          PATH_WORDS[command.words] ??
          completeTarget(word, command, given, io)),
  };
}

async function suggestions(
  [name, ...before]: readonly string[],
  word: string,
  io: Io,
): Promise<readonly CompletionWord[]> {
  if (name === undefined)
    return wordsFor(word, word.startsWith('-') ? MAIN_OPTIONS : COMMAND_WORDS, io);
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) return [];
  const opened =
    command.isRaw && before.at(-1) !== '--api'
      ? await programIn(before, io).catch(() => undefined)
      : undefined;
  if (opened) {
    const [program, rest] = opened;
    return suggest(translateProgram(program, userTranslator(program, io)), rest, word, io);
  }
  return (await completeOptions([...before, word], tableOf(command, io), io)).words;
}

export function completeMcbain(argv: readonly string[], io: Io): Promise<number> {
  return respond(argv, io, (before, word) => suggestions(before, word, io), true);
}
