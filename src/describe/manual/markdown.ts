import { allTopics } from '../../manifest/lookup.js';
import type { Manifest } from '../../manifest/manifest.types.js';
import { say, sayLabel } from '../../text/language/say.js';
import { printable } from '../../text/printable.js';
import type { Entry } from './entries.js';
import { translated } from './language.js';
import { type ManualOptions, manualOf } from './manual.js';
import { type ProseWriter, writeProse } from './prose.js';
import type { Section } from './sections.js';

/** Escapes text for Markdown, on one line. An underscore inside a word needs no escape. */
function escapeMarkdown(text: string): string {
  return text
    .replace(/\s*[\r\n]\s*/g, ' ')
    .replace(/[\\`*[\]<>|~#&${}]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|!$/gu, '\\$&');
}

/** Escapes what would start a list or underline a heading. */
const escapeLineStart = (line: string): string =>
  line.trim().replace(/^(\d+(?=[.)])|(?=[-+=]))/, '$1\\');

function fenceFor(text: string, least: number): string {
  return '`'.repeat(
    (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least),
  );
}

function code(given: string): string {
  const text = given.replace(/[\r\n]+/g, ' ');
  const [fence, pad] = [fenceFor(text, 1), /^$|^`|`$/.test(text) ? ' ' : ''];
  return fence + pad + text + pad + fence;
}

const codeBlock = (text: string, language = ''): string =>
  `${fenceFor(text, 3)}${language}\n${text}\n${fenceFor(text, 3)}`;
const joinBlocks = (blocks: readonly (string | false | undefined)[]): string =>
  blocks.filter(Boolean).join('\n\n');
const listItem = (marker: string, text: string): string =>
  marker + text.replace(/\n(?=.)/g, `\n${' '.repeat(marker.length)}`);

const WRITER: ProseWriter<string> = {
  text: escapeMarkdown,
  code,
  strong: (inner) => `**${inner.join('')}**`,
  emphasis: (inner) => `*${inner.join('')}*`,
  link: (url, inner) => `[${inner.join('')}](<${url.replace(/[<>\\|`]/g, encodeURIComponent)}>)`,
  paragraph: (inner) => escapeLineStart(inner.join('')),
  codeBlock: (text) => codeBlock(text),
  quote: (blocks) => joinBlocks(blocks).replace(/^/gm, '> '),
  list: (items, start) =>
    items
      .map((blocks, index) =>
        listItem(start === undefined ? '* ' : `${start + index}. `, joinBlocks(blocks)),
      )
      .join('\n'),
  table([header = [], ...rows]) {
    const line = (cells: string[][]): string =>
      `| ${cells.map((cell) => cell.join('').replace(/(?<!\\)\|/g, '\\|')).join(' | ')} |`;
    return [header, header.map(() => ['---']), ...rows].map(line).join('\n');
  },
};

const prose = (markdown: string | undefined): string =>
  joinBlocks(markdown ? writeProse(markdown, WRITER) : []);

function entryList(entries: readonly Entry[] = []): string {
  const items = entries.map(({ term, facts, description, entries: inner }) => {
    const line = facts ? say('{0}: {1}', code(term), escapeMarkdown(facts)) : code(term);
    return listItem(
      '- ',
      description
        ? joinBlocks([line, prose(description), entryList(inner)])
        : `${line}\n${entryList(inner)}`.trim(),
    );
  });
  return items.join('\n');
}

function sectionText({ title, text, markdown, entries, samples = [] }: Section): string {
  const lead =
    title !== 'Description' &&
    `**${escapeMarkdown(sayLabel(title))}**${text ? ` ${escapeMarkdown(text)}` : ''}`;
  return joinBlocks([
    lead,
    prose(markdown),
    entryList(entries),
    ...samples.map((sample) => codeBlock(sample.code, sample.language)),
  ]);
}

function writeMarkdown(whole: Manifest, options: ManualOptions): string {
  const { manifest, sectionsOf } = manualOf(whole, options);
  const { name, version = '', description } = manifest;
  const topics = allTopics(manifest).flatMap((topic) => [
    `## ${escapeMarkdown(topic.fullName)}`,
    prose(topic.description),
    ...topic.methods.flatMap((method) => [
      `### ${escapeMarkdown(method.fullName)}`,
      ...sectionsOf(method).map(sectionText),
    ]),
  ]);
  return printable(
    `${joinBlocks([`# ${escapeMarkdown(`${name} ${version}`.trim())}`, prose(description), ...topics])}\n`,
  );
}

/** The manual as Markdown. HTML in an author's text is escaped, which prevents XSS where it is rendered. */
export function renderMarkdown(whole: Manifest, options: ManualOptions = {}): string {
  return translated(writeMarkdown, whole, options);
}
