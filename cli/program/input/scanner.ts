/** Tokenizes arguments into options, their values, and positional words. */

import type { Field } from '../../../src/argv/fields.js';
import { type Option, type OptionTable, takesValue } from '../../../src/argv/option-table.js';
import { didYouMean, nearMiss } from '../../../src/core/errors/near-miss.js';
import { holdsSecret } from '../../../src/manifest/options.js';

export type Token =
  | { readonly kind: 'word'; readonly text: string }
  /** `text` is missing only where the words end before the value. */
  | {
      readonly kind: 'option';
      readonly flag: string;
      readonly option: Option;
      readonly text: string | undefined;
    }
  | { readonly kind: 'unknown'; readonly flag: string };

export class Scanner {
  /** Whether `--` has been passed. */
  hasEnded = false;
  readonly #words: readonly string[];
  #index = 0;
  #previous = 0;

  constructor(words: readonly string[]) {
    this.#words = words;
  }

  get isDone(): boolean {
    return this.#index >= this.#words.length;
  }

  /** The tokens of the next word: several for a bundle, and none for `--`. */
  next(table: OptionTable): Token[] {
    this.#previous = this.#index;
    const word = this.#words[this.#index++] ?? '';
    const isNumber = /^-\.?\d/.test(word) && !table.options.has(word.slice(0, 2));
    if (this.hasEnded || isNumber || !/^-./s.test(word)) return [{ kind: 'word', text: word }];
    this.hasEnded = word === '--';
    if (this.hasEnded) return [];
    if (!word.startsWith('--')) return this.#bundle(word, table);
    const [flag = word] = word.split('=', 1);
    return [this.#option(flag, flag === word ? undefined : word.slice(flag.length + 1), table)];
  }

  /** Takes back the last `next`. */
  back(): void {
    this.#index = this.#previous;
  }

  #option(flag: string, attached: string | undefined, table: OptionTable): Token {
    const option = table.options.get(flag);
    if (!option) return { kind: 'unknown', flag };
    const text = attached ?? (takesValue(option) ? this.#words[this.#index++] : 'true');
    return { kind: 'option', flag, option, text };
  }

  #bundle(word: string, table: OptionTable): Token[] {
    const tokens: Token[] = [];
    let end = 1;
    for (const letter of word.slice(1)) {
      end += letter.length;
      const option = table.options.get(`-${letter}`);
      if (!option) {
        const [name = ''] = word.split('=', 1);
        return [{ kind: 'unknown', flag: table.options.has(`-${name}`) ? name : `-${letter}` }];
      }
      const hasValue = end < word.length && (word[end] === '=' || takesValue(option));
      tokens.push(
        this.#option(`-${letter}`, hasValue ? word.slice(end).replace(/^=/, '') : undefined, table),
      );
      if (hasValue) break;
    }
    return tokens;
  }
}

const dashed = (flag: string): string => flag.replaceAll('.', '-');

/** Hides what may be a secret: one that is glued to its option, or a positional one that starts with a dash. */
function redactFlag(flag: string, table: OptionTable, isTypo: boolean): string {
  if (/^--header[\s:]/.test(flag)) return '--header***';
  const isSecret = ({ secret, schema, root }: Field): boolean =>
    Boolean(secret) || holdsSecret(schema, root);
  // After a hash that merely holds a secret, `.email` is the name of a key and no glued value.
  const namesKey = (known: string, { secret }: Field): boolean =>
    !secret && /^[.-][\w.-]+$/.test(flag.slice(known.length));
  const [glued] =
    [...table.options].find(
      ([known, { field }]) =>
        known.startsWith('--') &&
        dashed(flag).startsWith(dashed(known)) &&
        field &&
        isSecret(field) &&
        !namesKey(known, field),
    ) ?? [];
  if (isTypo && (!glued || flag.length <= glued.length + 1)) return flag;
  if (glued) return `${flag.slice(0, glued.length)}***`;
  if (table.positional.some(isSecret)) return '***';
  return table.fields.some(isSecret) ? flag.replace(/[\s:].*/s, '***') : flag;
}

export function unknownOption(flag: string, table: OptionTable): string {
  const flags = [...table.options].flatMap(([known, { field }]) =>
    known.startsWith('--') && !field?.hidden ? known : [],
  );
  const near = nearMiss(
    flag.replace(/^-+/, ''),
    flags.map((known) => known.slice(2)),
  );
  const mayBeArgument = table.positional.length > 0 && !flag.startsWith('--');
  const hint = mayBeArgument ? ' Put -- before an argument that starts with a dash.' : '';
  return `Unknown option ${redactFlag(flag, table, flag.length > 2 && near !== undefined)}.${(flag.length > 2 && didYouMean(near && `--${near}`)) || hint}`;
}
