/** INI, read with the line of each key, which the libraries for it do not keep. */
import { BadRequest } from '../../../../src/core/errors/errors.js';
import { endOfBrackets } from '../brackets.js';

export interface IniEntry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

export interface IniSection {
  /** The text between the brackets. Empty for the keys before any section. */
  readonly header: string;
  readonly line: number;
  readonly entries: IniEntry[];
}

const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|“[^”]*”|‘[^’]*’/y;
const ONLY_COMMENT = /^\s*([;#].*)?$/s;

/** A backslash escapes only a quote or itself, so that `"C:\new"` stays a path. */
function unquote(text: string): string {
  const inside = text.slice(1, -1);
  return text.startsWith('"') ? inside.replace(/(?!^\\\\)\\(["\\])/g, '$1') : inside;
}

/** Returns undefined if a quote is not closed. Within a value, a comment starts only after a space. */
function parseValue(text: string): string | undefined {
  const value = text.trimStart();
  QUOTED.lastIndex = 0;
  const quoted = QUOTED.exec(value)?.[0];
  if (quoted && ONLY_COMMENT.test(value.slice(quoted.length))) return unquote(quoted);
  if (!quoted && /^["']/.test(value)) return undefined;
  // In JSON and YAML, a comment can start only after the closing bracket.
  const end = (/^[[{]/.test(value) && endOfBrackets(value)) || 0;
  if (text !== value && /^(;|#(\s|$))/.test(value)) return '';
  const comment = value.slice(end).search(end > 0 ? /^[;#]\s|\s[;#]/ : /\s[;#]/);
  return (comment < 0 ? value : value.slice(0, end + comment)).trim();
}

/** An error never quotes a line, which may hold a secret. */
export function parseIni(text: string, file: string): IniSection[] {
  const sections: IniSection[] = [{ header: '', line: 0, entries: [] }];
  for (const [index, whole] of text.split(/\r\n?|\n/).entries()) {
    const [line, content] = [index + 1, whole.trim()];
    const problem = (what: string): BadRequest => new BadRequest(`${file}:${line}: ${what}.`);
    if (ONLY_COMMENT.test(content)) continue;
    if (content.startsWith('[')) {
      const [, header] = /^\[([^\]]*)\]\s*([;#].*)?$/s.exec(content) ?? [];
      if (header === undefined) throw problem('a section header must end with ]');
      sections.push({ header: header.trim(), line, entries: [] });
      continue;
    }
    const [, key, rest] = /^([^\s=:;#[\]]+)(?:\[\])?\s*(?:=(.*)|[;#].*)?$/s.exec(content) ?? [];
    if (key === undefined) throw problem('write a setting as key = value');
    const value = rest === undefined ? 'true' : parseValue(rest);
    if (value === undefined) throw problem(`the value of ${key} has a quote that is never closed`);
    sections.at(-1)?.entries.push({ key, value, line });
  }
  return sections;
}
