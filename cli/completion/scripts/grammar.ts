/** The part of a command line's grammar that a shell script can complete without starting the program. */
import type { CompletionWord } from '../../../src/core/declare/completion.types.js';
import { printableLine } from '../../../src/text/printable.js';

/** A static list of words. For files, folders and `undefined`, the script asks the program. */
export type Known = readonly CompletionWord[] | 'files' | 'folders' | undefined;

/** One command. After a word that it does not cover, the program is asked. */
export interface Grammar {
  /** The subcommands, by each word that names one. */
  readonly children?: ReadonlyMap<string, Grammar>;
  /** The suggestions for a word that starts with a dash, in parts that commands may share. */
  readonly options?: readonly Known[];
  /** The flags that the script can skip over, each with its values, or `flag` if it takes none. */
  readonly flags?: readonly ReadonlyMap<string, Known | 'flag'>[];
  /** The suggestions for each position. The last stands for all further ones. */
  readonly positions?: readonly Known[];
  /** The suggestions for a word with a dot in it. */
  readonly dotted?: Known;
}

/**
 * A grammar as numbered tables and lists, with duplicates removed. A table maps a subcommand
 * to its table, and a flag to `flag`, `ask` or a list. Special keys start with a space: ` options` and
 * a position give lists, ` rest` those of further positions, and ` more` another table to look in.
 */
export interface Tables {
  readonly root: number;
  readonly tables: readonly (readonly (readonly [key: string, value: string])[])[];
  /** Each item is a word, or a word, a tab and a summary. */
  readonly lists: readonly (readonly string[])[];
}

function createInterner<TItem>(items: TItem[]): (item: TItem) => string {
  const numbers = new Map<string, number>();
  return (item) => {
    const key = JSON.stringify(item);
    if (!numbers.has(key)) numbers.set(key, items.push(item) - 1);
    return String(numbers.get(key));
  };
}

export function tablesOf(grammar: Grammar): Tables {
  const tables: [string, string][][] = [];
  const lists: string[][] = [];
  const [numberTable, numberList] = [createInterner(tables), createInterner(lists)];
  const done = new Map<Grammar, string>();

  function listOf(known: Known): string {
    if (typeof known !== 'object') return 'ask';
    const words = known.filter(({ word }) => word !== '' && printableLine(word) === word);
    return numberList(
      words.map(({ word, summary }) => (summary ? `${word}\t${printableLine(summary)}` : word)),
    );
  }

  function flagEntries([own = new Map(), ...more]: NonNullable<Grammar['flags']>): [
    string,
    string,
  ][] {
    const entries = Array.from(own, ([flag, values]): [string, string] => [
      flag,
      values === 'flag' ? values : listOf(values),
    ]);
    return more.length > 0 ? [...entries, [' more', numberTable(flagEntries(more))]] : entries;
  }

  function tableOf(command: Grammar): string {
    const { children = new Map(), options, flags = [], positions = [], dotted } = command;
    const number =
      done.get(command) ??
      numberTable([
        ...Array.from(children, ([name, child]): [string, string] => [name, tableOf(child)]),
        ...flagEntries(flags),
        ...positions.map((known, index): [string, string] => [
          index < positions.length - 1 ? ` ${index}` : ' rest',
          listOf(known),
        ]),
        [' options', options?.map(listOf).join(' ') ?? 'ask'],
        ...(children.size > 0 ? [[' dotted', listOf(dotted)] as [string, string]] : []),
      ]);
    done.set(command, number);
    return number;
  }

  return { root: Number(tableOf(grammar)), tables, lists };
}
