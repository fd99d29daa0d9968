/** Matches suggestions against the word being typed. */

import type { Answer, CompletionWord } from '../core/declare/completion.types.js';
import { readBoolean } from '../manifest/values/scalars.js';
import { toAnswer } from './answer.js';

export interface MatchOptions {
  /** Where the `COMPLETE_OPT_…` variables are read. By default, the process's environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export function isSettingOn(
  name: 'CI' | 'MAP_CASE' | 'EXP_IM_PATH',
  { env = process.env }: MatchOptions,
): boolean {
  const value = env[`COMPLETE_OPT_${name}`];
  return value === undefined || (value !== '' && readBoolean(value) !== false);
}

/**
 * A prefix match that by default ignores case, treats `_` as `-`, and lets each part of a path be
 * abbreviated.
 */
export function createMatcher(
  word: string,
  options: MatchOptions,
): (suggestion: string) => boolean {
  const [ignoresCase, mapsDashes, expands] = [
    isSettingOn('CI', options),
    isSettingOn('MAP_CASE', options),
    isSettingOn('EXP_IM_PATH', options),
  ];
  const partsOf = (text: string): string[] => {
    const cased = (ignoresCase ? text.toLowerCase() : text).normalize();
    const folded = mapsDashes ? cased.replaceAll('_', '-') : cased;
    return expands ? folded.split('/') : [folded];
  };
  const typed = partsOf(word);
  return (suggestion) => {
    const parts = partsOf(suggestion);
    return typed.every((part, index) =>
      part === '' && index < typed.length - 1
        ? parts[index] === ''
        : parts[index]?.startsWith(part),
    );
  };
}

/**
 * The items of a list that fit the word.
 *
 * @example
 * completeList('dry_', ['dry-run', 'debug']); // { words: [{ word: 'dry-run' }] }
 */
export function completeList(
  word: string,
  list: Iterable<string | CompletionWord>,
  options: MatchOptions = {},
): Answer {
  const fits = createMatcher(word, options);
  const words = toAnswer([...list]).words.filter((item) => fits(item.word));
  return { words: [...new Map(words.map((item) => [item.word, item])).values()] };
}

/** The names of environment variables, with a `$` if the word has one. */
export function completeEnv(word: string, options: MatchOptions = {}): Answer {
  const names = Object.keys(options.env ?? process.env).sort();
  return completeList(
    word,
    word.startsWith('$') ? names.map((name) => `$${name}`) : names,
    options,
  );
}
