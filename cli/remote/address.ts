import { statSync } from 'node:fs';
import { resolve } from 'node:path';

/** The URL of the server that a word names, if it names one: `http://…`, `unix:path`, or a socket's path. */
export function serverUrl(word: string, cwd: string): string | undefined {
  if (/^https?:\/\//i.test(word)) return word.replace(/\/(manifest\.json)?$/, '');
  if (word.startsWith('unix:')) return `unix:${resolve(cwd, word.slice('unix:'.length))}`;
  try {
    return statSync(resolve(cwd, word), { throwIfNoEntry: false })?.isSocket()
      ? `unix:${resolve(cwd, word)}`
      : undefined;
  } catch {
    return undefined; // it is no path at all
  }
}

/** `Name: value`, as `--header` takes it. */
export const HEADER = /^([\w!#$%&'*+.^`|~-]+):([\t -~\x80-\xff]*)$/;
export const HEADER_ADVICE = "must look like 'Name: value'";
