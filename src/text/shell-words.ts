/** Words as a POSIX shell splits and quotes them. Nothing is ever expanded. */

export interface Split {
  readonly words: string[];
  /** Where the last word starts, unless the text ends between words. */
  readonly start: number | undefined;
  /** The quote that is still open at the end. */
  readonly quote: string | undefined;
}

export function splitWords(text: string): Split {
  const words: string[] = [];
  let start: number | undefined;
  let quote: string | undefined;
  for (let index = 0; index < text.length; index++) {
    let character = text.charAt(index);
    if (!quote && /[ \t\r\n]/.test(character)) {
      start = undefined;
      continue;
    }
    if (start === undefined) words.push('');
    start ??= index;
    if (character === quote || (!quote && /["']/.test(character))) {
      quote = quote ? undefined : character;
      continue;
    }
    const escapes = !quote || (quote === '"' && /["\\$`]/.test(text.charAt(index + 1)));
    if (character === '\\' && escapes) character = text.charAt(++index);
    words[words.length - 1] += character;
  }
  return { words, start, quote };
}

export function quoteWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
