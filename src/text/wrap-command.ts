/** Breaks a command line so that a POSIX shell still runs it as printed. */
import { widthOf } from './width.js';
import { wrapCode } from './wrap-code.js';

const WORD = /(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^ ])+/gs;

const MARGIN = '    ';
const CONTINUES = ' \\';

/** The words of a command, with each option beside the word after it. */
function phrasesOf(command: string): [word: string, value?: string][] {
  const phrases: [string, string?][] = [];
  for (const word of command.match(WORD) ?? []) {
    const last = phrases.at(-1);
    if (last?.length === 1 && /^--?\w[\w-]*$/.test(last[0]) && !word.startsWith('-'))
      last.push(word);
    else phrases.push([word]);
  }
  return phrases;
}

/**
 * Lines end in a backslash. The value of one of the `jsonOptions` may also break inside its quotes,
 * where JSON ignores the space. No other word is split.
 */
export function wrapCommand(
  command: string,
  width: number,
  jsonOptions: readonly string[] = [],
): string[] {
  if (widthOf(command) <= width) return [command];
  const room = width - CONTINUES.length;
  const lines: string[] = [];
  for (const [word, value] of phrasesOf(command)) {
    const phrase = value === undefined ? word : `${word} ${value}`;
    const last = lines.pop();
    if (last === undefined) lines.push(phrase);
    else if (widthOf(`${last} ${phrase}`) <= room) lines.push(`${last} ${phrase}`);
    else {
      lines.push(last + CONTINUES);
      // A stand-in of the same width for the opening quote keeps the JSON from being read as one string.
      const parts =
        jsonOptions.includes(word) && value?.startsWith("'")
          ? wrapCode(`${word} _${value.slice(1, -1)}_`, room - MARGIN.length)
          : undefined;
      const text = parts ? `${word} '${parts.join('\n').slice(word.length + 2, -1)}'` : phrase;
      for (const line of text.split('\n')) lines.push(MARGIN + line);
    }
  }
  return lines;
}
