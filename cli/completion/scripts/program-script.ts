/** `prog completion <shell>`. */

import type { Command } from '../../../src/argv/commands.js';
import { optionTable } from '../../../src/argv/layout.js';
import { type Option, type OptionTable, takesValue } from '../../../src/argv/option-table.js';
import { openPositions } from '../../../src/argv/positions.js';
import { NO_ANSWER, withAnswerTimeout } from '../../../src/complete/answer.js';
import { withPrefix } from '../../../src/complete/resolve.js';
import type { CompletionWord } from '../../../src/core/declare/completion.types.js';
import type { MethodManifest } from '../../../src/manifest/manifest.types.js';
import type { Program } from '../../program/program.js';
import { type Io, write } from '../../terminal/io.js';
import { askCompleter } from '../ask-completer.js';
import { muteOutput } from '../respond.js';
import {
  commandWords,
  commonWords,
  fieldValues,
  optionValues,
  paramWords,
  type Values,
} from '../vocabulary.js';
import type { Grammar, Known } from './grammar.js';
import { scriptFor } from './script.js';

/** The timeout for asking whether a completer is static. A static one answers at once. */
const STATIC_TIMEOUT_MS = 100;

async function knownOf(
  values: Values,
  { endpoint }: Program,
  method: MethodManifest | undefined,
): Promise<Known> {
  if (Array.isArray(values)) return values;
  if (values === 'profiles') return undefined;
  if ('files' in values) return values.files.onlyFolders ? 'folders' : 'files';
  if (!method || method.middleware || endpoint.isRemote) return undefined;
  const asked = askCompleter(endpoint, {
    method: method.fullName,
    input: { format: 'values', params: {} },
    completing: { keys: values.field.keys, word: '' },
  });
  const answer = await withAnswerTimeout(asked, STATIC_TIMEOUT_MS).catch(() => NO_ANSWER);
  return answer.static ? answer.words : undefined;
}

/** An option that fills a position shifts the other positionals, so the script leaves it to the program. */
async function flagsOf(
  table: OptionTable,
  known: (values: Values) => Promise<Known>,
): Promise<NonNullable<Grammar['flags']>> {
  const usable = [...table.options].filter(([, { field }]) => field?.position === undefined);
  const part = async (entries: [string, Option][]): Promise<Map<string, Known | 'flag'>> =>
    new Map(
      await Promise.all(
        entries.map(
          async ([flag, option]) =>
            [flag, takesValue(option) ? await known(optionValues(option)) : 'flag'] as const,
        ),
      ),
    );
  return Promise.all([
    part(usable.filter(([, { field }]) => field)),
    part(usable.filter(([, { field }]) => !field)),
  ]);
}

/** Each command under a group, by the names that lead to it. */
function descendants(children: ReadonlyMap<string, Grammar>): [string, Grammar][] {
  return [...children].flatMap(([name, child]): [string, Grammar][] => [
    [name, child],
    ...Array.from(child.children ?? [], ([rest, inner]): [string, Grammar] => [
      `${name}.${rest}`,
      inner,
    ]),
  ]);
}

function dottedWords(group: Command): CompletionWord[] {
  return [...group.children]
    .filter(([, child]) => !child.hidden)
    .flatMap(([name, child]) =>
      withPrefix(`${name}.`, [
        ...commandWords(child, '.').filter(({ word }) => !word.endsWith('.')),
        ...dottedWords(child),
      ]),
    );
}

async function grammarOf(program: Program, command: Command): Promise<Grammar> {
  const method = command.method === undefined ? undefined : program.endpoint.method(command.method);
  const table = optionTable(program, method);
  const known = (values: Values): Promise<Known> => knownOf(values, program, method);
  const options = [paramWords(table), commonWords(program, table, method)];
  const flags = await flagsOf(table, known);
  if (method) {
    const open = openPositions(table, command.params ?? {});
    const positions = await Promise.all(open.map((field) => known(fieldValues(field))));
    return {
      options,
      flags,
      positions: open.at(-1)?.greedy ? positions : [...positions, options.flat()],
    };
  }
  const inner = await Promise.all(
    Array.from(
      command.children,
      async ([name, child]) => [name, await grammarOf(program, child)] as const,
    ),
  );
  const children = new Map(descendants(new Map(inner)));
  if (command === program.root && program.defaultCommand) return { children, flags };
  const dotted = program.endpoint.outline.separator === '.' ? dottedWords(command) : undefined;
  return { children, options, flags, positions: [commandWords(command)], dotted };
}

export async function printScript(
  program: Program,
  shell: string | undefined,
  io: Io,
): Promise<void> {
  // What a completer prints must not become part of the script.
  const restore = program.options.stdout ? undefined : muteOutput();
  await write(
    io.stdout,
    await scriptFor(shell, program.title, () => grammarOf(program, program.root)).finally(restore),
  );
}
