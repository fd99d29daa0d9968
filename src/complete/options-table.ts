import type { Answer, Completion } from '../core/declare/completion.types.js';
import type { FileOptions } from './files.js';
import { splitOption, withPrefix, wordsFor } from './resolve.js';

/** What has been typed before the word: the last value of each option by its flag, and the other words. */
interface SoFar {
  readonly options: Readonly<Record<string, string>>;
  readonly positionals: readonly string[];
}

type Values = Completion | ((word: string, soFar: SoFar) => Completion | Promise<Completion>);

export interface TableOption {
  readonly summary?: string;
  /** An option that takes a value has this, even if it is an empty list. */
  readonly values?: Values | undefined;
}

export interface OptionsTable {
  /** By flag, such as `--format` or `-f`. */
  readonly options: Readonly<Record<string, TableOption>>;
  readonly positionals?: Values;
}

/**
 * Completes the last of some arguments, for a program that is not an API.
 *
 * @example
 * await completeOptions(['--format', 'j'], { options: { '--format': { values: ['json', 'csv'] } } });
 */
export async function completeOptions(
  argv: readonly string[],
  table: OptionsTable,
  place: FileOptions = {},
): Promise<Answer> {
  const known = new Map(Object.entries(table.options));
  const word = argv.at(-1) ?? '';
  const options = new Map<string, string>();
  const positionals: string[] = [];
  let pending: string | undefined;
  let hasEnded = false;
  for (const earlier of argv.slice(0, -1)) {
    const attached = splitOption(earlier);
    if (pending !== undefined) {
      options.set(pending, earlier);
      pending = undefined;
    } else if (hasEnded || !/^-./.test(earlier)) positionals.push(earlier);
    else if (earlier === '--') hasEnded = true;
    else if (attached) options.set(...attached);
    else if (known.get(earlier)?.values) pending = earlier;
  }

  async function completeValues(
    values: Values | undefined,
    typed: string,
  ): Promise<Answer['words']> {
    const completion =
      typeof values === 'function'
        ? await values(typed, { options: Object.fromEntries(options), positionals })
        : values;
    return wordsFor(typed, completion ?? [], place);
  }

  if (pending !== undefined)
    return { words: await completeValues(known.get(pending)?.values, word) };
  if (hasEnded || (table.positionals && !word.startsWith('-')))
    return { words: await completeValues(table.positionals, word) };
  const [flag, value] = splitOption(word) ?? [];
  if (flag !== undefined)
    return {
      words: withPrefix(`${flag}=`, await completeValues(known.get(flag)?.values, value ?? '')),
    };
  return {
    words: await completeValues(
      Array.from(known, ([name, { summary }]) => ({ word: name, summary })),
      word,
    ),
  };
}
