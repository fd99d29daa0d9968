/** Answers a shell's completion request. Any error gives an empty answer. */
import { COMPLETION_TIMEOUT_MS, NO_ANSWER, withAnswerTimeout } from '../../src/complete/answer.js';
import { completeFiles } from '../../src/complete/files.js';
import type { Answer, CompletionWord } from '../../src/core/declare/completion.types.js';
import { printableLine } from '../../src/text/printable.js';
import { type Io, write } from '../terminal/io.js';
import { bashReply, isUnfinished } from './bash-reply.js';
import { type Line, readLine } from './line.js';

const { Script } = process.getBuiltinModule('node:vm');

export type Suggest = (
  before: readonly string[],
  word: string,
) => Promise<readonly CompletionWord[]>;

/** The timeout for the whole request, which includes loading the API. */
const LOADING_TIMEOUT_MS = 8000;

/** Runs `action` in a `vm.Script`, whose timeout can interrupt even a synchronous infinite loop. */
export async function runWithTimeout<TResult>(action: () => TResult): Promise<TResult> {
  // An interrupted action leaves its async scopes open, such as that of a nested call. Node ends the
  // process if a scope around them then closes, so the action starts from a stack that has none.
  await undefined;
  const key = Symbol.for('mcbain.action');
  Reflect.set(globalThis, key, action);
  return new Script("globalThis[Symbol.for('mcbain.action')]()").runInThisContext({
    timeout: COMPLETION_TIMEOUT_MS,
  });
}

/**
 * Mutes stdout, stderr and uncaught exceptions, to keep them out of the prompt. Returns a function
 * that restores the streams.
 */
export function muteOutput(): () => void {
  const ignore = (): boolean => true;
  const streams = [process.stdout, process.stderr];
  process.on('uncaughtException', ignore);
  for (const stream of streams) Reflect.set(stream, 'write', ignore);
  return () => {
    for (const stream of streams) Reflect.deleteProperty(stream, 'write');
  };
}

/** tcsh splits a reply at blanks and expands its braces, so such a word is completed only up to there. */
function tcshReply(words: readonly string[]): string[] {
  const starts = [...new Set(words.map((word) => word.replace(/[\s{}].*/s, '')))].filter(Boolean);
  // Given two words, tcsh inserts their common prefix and no trailing space.
  return starts.flatMap((start) =>
    !words.includes(start) || (starts.length === 1 && isUnfinished(start))
      ? [start, `${start}...`]
      : start,
  );
}

function replyTo(line: Line, words: readonly CompletionWord[], argv: readonly string[]): string[] {
  const plain = words.map(({ word }) => word);
  if (line.shell === 'bash') return bashReply(plain, line, argv[1]);
  if (line.shell === 'tcsh') return tcshReply(plain);
  return words.map(({ word, summary }) => (summary ? `${word}\t${printableLine(summary)}` : word));
}

/** With `ownsProcess`, the process exists only for this request, and exits after it. */
export async function respond(
  argv: readonly string[],
  io: Io,
  suggest: Suggest,
  ownsProcess: boolean,
): Promise<number> {
  const line = readLine(argv, io.env);
  const { before, word } = line;
  // A completer may spawn this program, which must not inherit the completion request.
  if (ownsProcess)
    for (const name of ['COMP_LINE', 'COMP_POINT', 'COMP_SHELL', 'COMMAND_LINE'])
      delete process.env[name];
  const restore = ownsProcess ? muteOutput() : undefined;
  const isRedirection = /^[\d&]?(>>?|<)$/.test(before.at(-1) ?? '');
  const ask = async (): Promise<Answer> => ({
    words: isRedirection ? completeFiles(word, io).words : await suggest(before, word),
  });
  const { words } = await withAnswerTimeout(ask(), LOADING_TIMEOUT_MS).catch(() => NO_ANSWER);
  restore?.();
  const insertable = words.filter(
    (item) => item.word !== '' && printableLine(item.word) === item.word,
  );
  await write(
    io.stdout,
    replyTo(line, insertable, argv)
      .map((reply) => `${reply}\n`)
      .join(''),
  ).catch(() => {});
  // The shell waits for the process, which an open connection would keep alive.
  return ownsProcess ? process.exit(0) : 0;
}
