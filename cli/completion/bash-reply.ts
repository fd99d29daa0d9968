/**
 * bash inserts a reply verbatim, in place of the end of the word. Quoting it here prevents shell
 * injection.
 */
import { splitWords } from '../../src/text/shell-words.js';
import type { Line } from './line.js';

export const isUnfinished = (word: string): boolean => /[/=.]$/.test(word);

function escapeForBash(text: string, quote: string | undefined): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  // Inside double quotes, only leaving them protects `!` from history expansion.
  if (quote === '"') return text.replace(/["$`\\]/g, '\\$&').replaceAll('!', `"'!'"`);
  // A backslash at the end of a reply would join it to the next.
  return text.replace(/[^\w@%+=:,./\\\u0080-\uffff-]|\\/g, (character) =>
    character === '\\' ? "'\\'" : `\\${character}`,
  );
}

function commonPrefix([first = '', ...others]: readonly string[]): string {
  const characters = [...first];
  for (const other of others) while (!other.startsWith(characters.join(''))) characters.pop();
  return characters.join('');
}

/** What bash replaces by default: all after the open quote, or else after the last `=` or `:`. */
function defaultTail({ typed, quote }: Line): string {
  return quote ? typed.slice(typed.lastIndexOf(quote) + 1) : typed.replace(/^.*(?<!\\)[=:]/s, '');
}

/** `tail` is the part of the word that bash will replace. */
export function bashReply(
  words: readonly string[],
  line: Line,
  given: string | undefined,
): string[] {
  const { typed, quote } = line;
  const tail = given !== undefined && typed.endsWith(given) ? given : defaultTail(line);
  const [kept = ''] = splitWords(typed.slice(0, typed.length - tail.length)).words;
  const rests = words
    .filter((word) => word.startsWith(kept))
    .map((word) => word.slice(kept.length));
  const escapeReply = (rest: string): string =>
    typed.startsWith('~') && kept === ''
      ? escapeForBash(rest, quote).replace(/^\\~\//, '~/')
      : escapeForBash(rest, quote);
  // Given two replies, bash inserts their common prefix and no trailing space.
  const withoutTrailingSpace = (rest: string): string[] => [
    escapeReply(rest),
    `${escapeReply(rest)} `,
  ];
  const [only] = rests;
  if (only === undefined) return [];
  if (rests.length === 1) {
    if (isUnfinished(only)) return withoutTrailingSpace(only);
    // bash closes an open quote, unless the reply ends in one.
    return [
      quote && escapeReply(only).endsWith(quote) ? escapeReply(only) + quote : escapeReply(only),
    ];
  }

  const replies = rests.map(escapeReply);
  const shared = commonPrefix(rests);
  const isProgress =
    (kept + shared).length > line.word.length &&
    shared.split('/').length >= line.word.slice(kept.length).split('/').length;
  if (commonPrefix(replies) === (isProgress ? escapeReply(shared) : tail)) return replies;
  // The common prefix would split an escape, or drop typed text. Adding a blank reply makes that prefix empty.
  return isProgress ? withoutTrailingSpace(shared) : [...replies, ' '];
}
