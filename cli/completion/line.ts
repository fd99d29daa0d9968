/** The line that a shell wants completed. */
import { splitWords } from '../../src/text/shell-words.js';
import type { Environment } from '../terminal/io.js';
import type { Shell } from '../terminal/shells.js';

export interface Line {
  readonly shell: Shell;
  /** The arguments before the word, unquoted. */
  readonly before: readonly string[];
  /** The word up to the cursor, unquoted. */
  readonly word: string;
  /** The word up to the cursor, with its quotes and escapes. */
  readonly typed: string;
  /** The quote that is open at the cursor. */
  readonly quote: string | undefined;
}

/**
 * `COMP_POINT` counts characters or bytes, depending on the locale. The word that bash passes
 * shows which.
 */
function upToCursor(
  { COMP_LINE = '', COMP_POINT, LC_ALL, LC_CTYPE, LANG, COMP_SHELL }: Environment,
  tail = '',
): string {
  if (COMP_SHELL) return COMP_LINE;
  const point = Number(COMP_POINT);
  const cuts = [
    [...COMP_LINE].slice(0, point).join(''),
    Buffer.from(COMP_LINE).subarray(0, point).toString(),
  ];
  if (!/utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '')) cuts.reverse();
  return (
    cuts.find((cut) => cut.endsWith(tail) && (tail !== '' || /[\s=:'"]$/.test(cut))) ??
    cuts[0] ??
    ''
  );
}

/** tcsh has already taken the quotes out. */
function tcshLine(text: string): Line {
  const [, ...before] = text.trimStart().split(/\s+/);
  const word = before.pop() ?? '';
  return { shell: 'tcsh', before, word, typed: word, quote: undefined };
}

export function readLine(argv: readonly string[], env: Environment): Line {
  if (env.COMP_LINE === undefined) return tcshLine(env.COMMAND_LINE ?? '');
  const shell = env.COMP_SHELL === 'zsh' || env.COMP_SHELL === 'fish' ? env.COMP_SHELL : 'bash';
  const text = upToCursor(env, argv[1]);
  const { words, start, quote } = splitWords(text);
  const word = start === undefined ? '' : (words.pop() ?? '');
  return { shell, before: words.slice(1), word, typed: text.slice(start ?? text.length), quote };
}
