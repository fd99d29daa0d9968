/** bash inserts a reply as it stands, in place of the end of the word. So the quoting is done here. */
import { splitWords } from '../../src/text/shell-words.js';
import type { Line } from './line.js';

export const isUnfinished = (word: string): boolean => /[/=.]$/.test(word);

function escaped(text: string, quote: string | undefined): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  // Between double quotes, nothing but leaving them keeps `!` from history.
  if (quote === '"') return text.replace(/["$`\\]/g, '\\$&').replaceAll('!', `"'!'"`);
  // A backslash at the end of a reply would join it to the next.
  return text.replace(/[^\w@%+=:,./\\\u0080-\uffff-]|\\/g, (character) =>
    character === '\\' ? "'\\'" : `\\${character}`,
  );
}

function commonStart([first = '', ...others]: readonly string[]): string {
  const characters = [...first];
  for (const other of others) while (!other.startsWith(characters.join(''))) characters.pop();
  return characters.join('');
}

/** What bash replaces by default: all after the open quote, or else after the last `=` or `:`. */
function usualTail({ typed, quote }: Line): string {
  return quote ? typed.slice(typed.lastIndexOf(quote) + 1) : typed.replace(/^.*(?<!\\)[=:]/s, '');
}

/** `tail` is the part of the word that bash will replace. */
export function bashReply(
  words: readonly string[],
  line: Line,
  given: string | undefined,
): string[] {
  const { typed, quote } = line;
  const tail = given !== undefined && typed.endsWith(given) ? given : usualTail(line);
  const [kept = ''] = splitWords(typed.slice(0, typed.length - tail.length)).words;
  const rests = words
    .filter((word) => word.startsWith(kept))
    .map((word) => word.slice(kept.length));
  const written = (rest: string): string =>
    typed.startsWith('~') && kept === ''
      ? escaped(rest, quote).replace(/^\\~\//, '~/')
      : escaped(rest, quote);
  // Given two replies, bash inserts what they share, and no space.
  const unfinished = (rest: string): string[] => [written(rest), `${written(rest)} `];
  const [only] = rests;
  if (only === undefined) return [];
  if (rests.length === 1) {
    if (isUnfinished(only)) return unfinished(only);
    // bash closes an open quote, unless the reply ends in one.
    return [quote && written(only).endsWith(quote) ? written(only) + quote : written(only)];
  }

  const replies = rests.map(written);
  const shared = commonStart(rests);
  const isProgress =
    (kept + shared).length > line.word.length &&
    shared.split('/').length >= line.word.slice(kept.length).split('/').length;
  if (commonStart(replies) === (isProgress ? written(shared) : tail)) return replies;
  // What the replies share would cut an escape in two, or drop some of what was typed. A blank shares nothing.
  return isProgress ? unfinished(shared) : [...replies, ' '];
}
