/**
 * Writes roff with the man macros. All text is escaped, so it cannot inject a roff request or
 * escape sequence.
 */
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

/** mandoc warns about lines of 80 characters or more. */
const LINE = /\S.{0,73}(?= |$)|\S+/g;

function escapeRoff(text: string): string {
  return printable(text).replace(/[\\\-'"`^~\t]|[^\n -~]/gu, (character) => {
    const hex = character
      .replace(/\p{Cs}/u, '\ufffd')
      .codePointAt(0)
      ?.toString(16)
      .toUpperCase();
    return ESCAPES[character] ?? `\\[u${hex?.padStart(4, '0')}]`;
  });
}

export const plain = (text: string): string => escapeRoff(text.replace(/[ \t\r\n]+/g, ' '));
export const bold = (text: string): string => `\\fB${plain(text)}\\fR`;

const escapeLineStart = (line: string): string =>
  line === '' || line.startsWith('.') ? `\\&${line}` : line;

/** Wraps escaped text into source lines, which the formatter fills again. */
export const wrapLines = (text: string): string =>
  (text.match(LINE) ?? ['']).map((line) => escapeLineStart(line.trimEnd())).join('\n');

export const paragraph = (text: string): string => `.PP\n${wrapLines(text)}`;
export const indent = (blocks: readonly string[]): string[] =>
  blocks.length > 0 ? ['.RS', ...blocks, '.RE'] : [];

/** A `.TP` tag must stay on one line. Non-breaking spaces keep mandoc from warning about its length. */
export const taggedParagraph = (tag: string, text: string): string =>
  `.TP\n${escapeLineStart(tag.trim().replaceAll(' ', '\\~'))}\n${wrapLines(text)}`;

export function verbatim(text: string): string {
  return [
    '.PP',
    '.nf',
    ...escapeRoff(text)
      .split('\n')
      .map((line) => escapeLineStart(line.trimEnd())),
    '.fi',
  ].join('\n');
}

function listItem(marker: string, [first = paragraph(''), ...rest]: readonly string[]): string {
  const isText = first.startsWith('.PP\n') && !first.startsWith('.PP\n.nf');
  return [
    `.IP ${marker} 4`,
    isText ? first.slice('.PP\n'.length) : '\\&',
    ...indent(isText ? rest : [first, ...rest]),
  ].join('\n');
}

const WRITER: ProseWriter<string> = {
  text: plain,
  checkbox: (isChecked) => (isChecked ? '[x] ' : '[\\~] '),
  code: bold,
  strong: (inner) => `\\fB${inner.join('')}\\fR`,
  emphasis: (inner) => `\\fI${inner.join('')}\\fR`,
  link: (url, inner) =>
    inner.join('') === plain(url) ? plain(url) : `${inner.join('')} <${plain(url)}>`,
  paragraph: (inner) => paragraph(inner.join('')),
  codeBlock: (text) => indent([verbatim(text)]).join('\n'),
  quote: (blocks) => indent(blocks).join('\n'),
  list: (items, start) =>
    items
      .map((blocks, index) => listItem(start === undefined ? '\\(bu' : `${start + index}.`, blocks))
      .join('\n'),
  table: (rows) =>
    rows.map((cells) => paragraph(cells.map((cell) => cell.join('')).join(' | '))).join('\n'),
};

export const prose = (markdown: string | undefined): string[] =>
  markdown ? writeProse(markdown, WRITER).filter(Boolean) : [];

/** A tag with Markdown and then plain text. One paragraph stays beside the tag. */
export function taggedProse(tag: string, markdown: string | undefined, text: string): string[] {
  const blocks = prose(markdown);
  const [first = '.PP\n', second] = blocks;
  if (second !== undefined || !first.startsWith('.PP\n'))
    return [taggedParagraph(tag, plain(text)), ...indent(blocks)];
  const lead = first.slice('.PP\n'.length).replaceAll('\n', ' ');
  return [taggedParagraph(tag, `${lead} ${plain(text)}`.trim())];
}

/** Joins the blocks of a page. A heading starts a paragraph by itself. */
export function joinBlocks(blocks: readonly string[]): string {
  return `${blocks.join('\n').replace(/^(\.S[HS] .*\n)\.PP\n/gm, '$1')}\n`;
}
