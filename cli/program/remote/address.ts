import { withoutCredentials } from '../../../src/endpoint/wire-format.js';
import { quoteWord } from '../../../src/text/shell-words.js';

const { statSync } = process.getBuiltinModule('node:fs');
const { resolve } = process.getBuiltinModule('node:path');

export const isBrokerUrl = (word: string): boolean => /^(nats|tls):\/\//i.test(word);

/** The URL of the server that a word names, if it names one: `http://…`, `nats://…`, `unix:path`, or a socket's path. */
export function serverUrl(word: string, cwd: string): string | undefined {
  if (/^https?:\/\//i.test(word)) return word.replace(/\/(manifest\.json)?$/, '');
  if (isBrokerUrl(word)) return word;
  if (word.startsWith('unix:')) return `unix:${resolve(cwd, word.slice('unix:'.length))}`;
  try {
    // After a plain stat of a socket, Node stops following links, and so misses linked packages.
    return statSync(resolve(cwd, word), { bigint: true, throwIfNoEntry: false })?.isSocket()
      ? `unix:${resolve(cwd, word)}`
      : undefined;
  } catch {
    return undefined; // it is no path at all
  }
}

/** A word that names an API, fit to be printed in a command: quoted, and without a URL's password. */
export function shownWord(word: string): string {
  return quoteWord(withoutCredentials(word));
}
