/** The static completion grammar of mcbain's own commands. */
import type { CompletionWord } from '../../src/core/declare/completion.types.js';
import type { Grammar, Known } from '../completion/scripts/grammar.js';
import { COMMANDS, type Command, type CommandOption } from './command-table.js';

const HELP = { word: '--help', summary: 'Shows help.' };

export const COMMAND_WORDS: CompletionWord[] = COMMANDS.map(({ name, summary }) => ({
  word: name,
  summary,
}));
export const MAIN_OPTIONS: CompletionWord[] = [
  HELP,
  { word: '--version', summary: 'Shows the version.' },
];

export const takesPath = ({ value }: CommandOption): boolean =>
  value === 'file' || value === 'module';

const wordsOf = (choices: readonly string[] = []): Known => choices.map((word) => ({ word }));

function commandGrammar({ options, isRaw, choices }: Command): Grammar {
  if (isRaw) return {};
  const valuesOf = (option: CommandOption): Known | 'flag' =>
    !option.value ? 'flag' : takesPath(option) ? 'files' : wordsOf(option.choices);
  return {
    options: [[...options.map(({ name, summary }) => ({ word: `--${name}`, summary })), HELP]],
    flags: [new Map(options.map((option) => [`--${option.name}`, valuesOf(option)]))],
    positions: choices ? [wordsOf(choices), []] : [],
  };
}

export function mcbainGrammar(): Grammar {
  const children = new Map(COMMANDS.map((command) => [command.name, commandGrammar(command)]));
  return { children, options: [MAIN_OPTIONS], positions: [COMMAND_WORDS] };
}
