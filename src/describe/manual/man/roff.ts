/** The man macros. Text goes through `plain`, and so can never be a request or an escape. */
import { printable } from '../../../text/printable.js';
import { type ProseWriter, writeProse } from '../prose.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '`': '\\(ga',
  '^': '\\(ha',
  '~': '\\(ti',
  '\t': '    ',
};

/** mandoc wants shorter lines than 80. */
const LINE = /\S.{0,73}(?= |$)|\S+/g;

function escaped(text: string): string {
  return printable(text).replace(/[\\\-'"`^~\t]|[^\n -~]/gu, (character) => {
    const hex = character
      .replace(/\p{Cs}/u, '\ufffd')
      .codePointAt(0)
      ?.toString(16)
      .toUpperCase();
    return ESCAPES[character] ?? `\\[u${hex?.padStart(4, '0')}]`;
  });
}

export const plain = (text: string): string => escaped(text.replace(/[ \t\r\n]+/g, ' '));
export const bold = (text: string): string => `\\fB${plain(text)}\\fR`;

const guarded = (line: string): string =>
  line === '' || line.startsWith('.') ? `\\&${line}` : line;

/** Escaped text, as lines for the formatter to fill. */
export const filled = (text: string): string =>
  (text.match(LINE) ?? ['']).map((line) => guarded(line.trimEnd())).join('\n');

export const paragraph = (text: string): string => `.PP\n${filled(text)}`;
export const indented = (blocks: readonly string[]): string[] =>
  blocks.length > 0 ? ['.RS', ...blocks, '.RE'] : [];

/** A tag must stay on one line, in which mandoc then counts no blanks. */
export const tagged = (tag: string, text: string): string =>
  `.TP\n${guarded(tag.trim().replaceAll(' ', '\\~'))}\n${filled(text)}`;

export function verbatim(text: string): string {
  return [
    '.PP',
    '.nf',
    ...escaped(text)
      .split('\n')
      .map((line) => guarded(line.trimEnd())),
    '.fi',
  ].join('\n');
}

function listItem(marker: string, [first = paragraph(''), ...rest]: readonly string[]): string {
  const isText = first.startsWith('.PP\n') && !first.startsWith('.PP\n.nf');
  return [
    `.IP ${marker} 4`,
    isText ? first.slice('.PP\n'.length) : '\\&',
    ...indented(isText ? rest : [first, ...rest]),
  ].join('\n');
}

const WRITER: ProseWriter<string> = {
  text: plain,
  code: bold,
  strong: (inner) => `\\fB${inner.join('')}\\fR`,
  emphasis: (inner) => `\\fI${inner.join('')}\\fR`,
  link: (url, inner) =>
    inner.join('') === plain(url) ? plain(url) : `${inner.join('')} <${plain(url)}>`,
  paragraph: (inner) => paragraph(inner.join('')),
  codeBlock: (text) => indented([verbatim(text)]).join('\n'),
  quote: (blocks) => indented(blocks).join('\n'),
  list: (items, start) =>
    items
      .map((blocks, index) => listItem(start === undefined ? '\\(bu' : `${start + index}.`, blocks))
      .join('\n'),
  table: (rows) =>
    rows.map((cells) => paragraph(cells.map((cell) => cell.join('')).join(' | '))).join('\n'),
};

export const prose = (markdown: string | undefined): string[] =>
  markdown ? writeProse(markdown, WRITER).filter(Boolean) : [];

/** Joins the blocks of a page. A heading starts a paragraph by itself. */
export function joined(blocks: readonly string[]): string {
  return `${blocks.join('\n').replace(/^(\.S[HS] .*\n)\.PP\n/gm, '$1')}\n`;
}
