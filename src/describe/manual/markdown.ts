import { allMethods, allTopics } from '../../manifest/lookup.js';
import type { Manifest } from '../../manifest/manifest.types.js';
import { say, sayLabel } from '../../text/language/say.js';
import { printable } from '../../text/printable.js';
import type { Entry } from './entries.js';
import { translated } from './language.js';
import { type Manual, type ManualOptions, manualOf } from './manual.js';
import { type ProseWriter, writeProse } from './prose.js';
import type { Section } from './sections.js';
import { splitAtTypes } from './type-sections.js';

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
  checkbox: (isChecked) => (isChecked ? '[x] ' : '[ ] '),
  code,
  strong: (inner) => `**${inner.join('')}**`,
  emphasis: (inner) => `*${inner.join('')}*`,
  link: (url, inner) => `[${inner.join('')}](<${url.replace(/[<>\\|`]/g, encodeURIComponent)}>)`,
  paragraph: (inner) => escapeLineStart(inner.join('')),
  codeBlock,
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

/** The anchor of each type on the page, by its name. */
type Anchors = ReadonlyMap<string, string>;

function linked(facts: string, types: Entry['types'], anchors: Anchors): string {
  const parts = splitAtTypes(facts, types).map((part) =>
    typeof part === 'string'
      ? escapeMarkdown(part)
      : `[${escapeMarkdown(part.name)}](#${anchors.get(part.name)})`,
  );
  return parts.join('');
}

function entryList(entries: readonly Entry[] = [], anchors: Anchors): string {
  const items = entries.map(({ term, facts, types, description, entries: inner }) => {
    const line = facts ? say('{0}: {1}', code(term), linked(facts, types, anchors)) : code(term);
    const list = entryList(inner, anchors);
    return listItem(
      '- ',
      description ? joinBlocks([line, prose(description), list]) : `${line}\n${list}`.trim(),
    );
  });
  return items.join('\n');
}

function sectionText(section: Section, anchors: Anchors): string {
  const { title, text, types, markdown, entries, samples = [] } = section;
  const lead =
    title !== 'Description' &&
    `**${escapeMarkdown(sayLabel(title))}**${text ? ` ${linked(text, types, anchors)}` : ''}`;
  return joinBlocks([
    lead,
    prose(markdown),
    entryList(entries, anchors),
    ...samples.map((sample) => codeBlock(sample.code, sample.language)),
  ]);
}

/** A heading and what is under it. */
interface Chapter {
  readonly level: number;
  readonly title: string;
  readonly isType?: boolean;
  readonly description?: string | undefined;
  readonly sections?: readonly Section[];
}

function typeChapter(
  { term, facts, types, description, entries }: Entry,
  users: readonly Section[] = [],
): Chapter {
  const sections = [{ title: 'Type', text: facts, types, entries }, ...users];
  return { level: 3, title: term, isType: true, description, sections };
}

function chaptersOf({ manifest, type, sectionsOf, definitionsFor }: Manual): Chapter[] {
  const ofTopics = allTopics(manifest).flatMap(({ fullName, description, methods }): Chapter[] => [
    { level: 2, title: fullName, description },
    ...methods.map((method) => ({
      level: 3,
      title: method.fullName,
      sections: sectionsOf(method),
    })),
  ]);
  const definitions = definitionsFor(ofTopics.flatMap(({ sections = [] }) => sections));
  const ofTypes = [
    ...(type ? [typeChapter(type.definition, type.users)] : []),
    ...definitions.map((definition) => typeChapter(definition)),
  ];
  return ofTypes.length > 0
    ? [...ofTopics, { level: 2, title: say('Types') }, ...ofTypes]
    : ofTopics;
}

/** Gives each heading in turn the anchor that GitHub, and most that follow it, make for it. */
function anchorMaker(): (heading: string) => string {
  const repeats = new Map<string, number>();
  return (heading) => {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    while (repeats.has(anchor)) {
      repeats.set(slug, (repeats.get(slug) ?? 0) + 1);
      anchor = `${slug}-${repeats.get(slug)}`;
    }
    repeats.set(anchor, 0);
    return anchor;
  };
}

function writeMarkdown(whole: Manifest, options: ManualOptions): string {
  const manual = manualOf(whole, options);
  const { name, version = '', description } = manual.manifest;
  const title = `${name} ${version}`.trim();
  const anchorFor = anchorMaker();
  anchorFor(title);
  const chapters = chaptersOf(manual).map((one) => ({ ...one, anchor: anchorFor(one.title) }));
  const anchors = new Map(
    chapters.filter(({ isType }) => isType).map((one) => [one.title, one.anchor]),
  );
  const contents = chapters.map(
    ({ level, title, anchor }) =>
      `${'  '.repeat(level - 2)}- [${escapeMarkdown(title)}](#${anchor})`,
  );
  const blocks = [
    `# ${escapeMarkdown(title)}`,
    prose(description),
    allMethods(manual.manifest).length > 1 &&
      `**${escapeMarkdown(sayLabel('Contents'))}**\n\n${contents.join('\n')}`,
    ...chapters.flatMap(({ level, title, description, sections = [] }) => [
      `${'#'.repeat(level)} ${escapeMarkdown(title)}`,
      prose(description),
      ...sections.map((section) => sectionText(section, anchors)),
    ]),
  ];
  return printable(`${joinBlocks(blocks)}\n`);
}

/** The manual as Markdown. HTML in an author's text is escaped, which prevents XSS where it is rendered. */
export function renderMarkdown(whole: Manifest, options: ManualOptions = {}): string {
  return translated(writeMarkdown, whole, options);
}
