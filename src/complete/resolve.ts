import type { Completion, CompletionWord } from '../core/declare/completion.types.js';
import { toAnswer } from './answer.js';
import { completeFiles, type FileOptions } from './files.js';
import { completeList } from './match.js';

/** The words of a completion that match `word`. If it asks for files, they are listed here. */
export function wordsFor(
  word: string,
  completion: Completion,
  options: FileOptions,
): readonly CompletionWord[] {
  const { words, files } = toAnswer(completion);
  return (
    files ? completeFiles(word, { ...options, ...files }) : completeList(word, words, options)
  ).words;
}

/** The two parts of `--name=value`. */
export function splitOption(word: string): [flag: string, value: string] | undefined {
  const [, flag, value = ''] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
  return flag === undefined ? undefined : [flag, value];
}

export function withPrefix(prefix: string, words: readonly CompletionWord[]): CompletionWord[] {
  return words.map((item) => ({ ...item, word: prefix + item.word }));
}
