import { selectTarget, topicPaths } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest, TopicManifest } from '../../manifest/manifest.types.js';
import { say, sayLabel } from '../../text/language/say.js';
import { Page, type PageOptions } from '../../text/page.js';
import { type Block, flow, type Line, span } from '../../text/spans.js';
import { summaryOf } from '../../text/summary.js';
import { routeName } from './access.js';
import type { Entry } from './entries.js';
import { translated } from './language.js';
import { type Manual, type ManualOptions, manualOf } from './manual.js';
import type { NamedType } from './named-types.js';
import { sampleLines } from './samples.js';
import type { Section } from './sections.js';
import { proseFor } from './text-prose.js';
import { splitAtTypes } from './type-sections.js';

export interface TextOptions extends ManualOptions, PageOptions {
  /** Shows every method whole, where an overview would list them. */
  readonly all?: boolean | undefined;
}

/** Text in which the named types stand out. */
function withTypes(text: string, types: Entry['types']): Line {
  return splitAtTypes(text, types).map((part) =>
    typeof part === 'string' ? span(part) : span(part.name, 'name', 'strong'),
  );
}

function writeEntries(page: Page, indent: number, entries: readonly Entry[] = []): void {
  for (const { term, facts, types, description, entries: inner } of entries) {
    page.line(
      indent,
      say('{0}:', term),
      'name',
      facts && flow(withTypes(facts, types)),
      indent + 4,
    );
    if (description) page.paragraph(indent + 2, proseFor(page, description));
    writeEntries(page, indent + 2, inner);
  }
}

export function writeSection(page: Page, indent: number, section: Section): void {
  const { title, text, types, markdown, entries } = section;
  const lead = text ? flow(withTypes(text, types)) : proseFor(page, markdown);
  page.line(indent, sayLabel(title), 'label', lead);
  if (text && markdown) page.paragraph(indent + 2, proseFor(page, markdown));
  writeEntries(page, indent + 2, entries);
  for (const line of sampleLines(section, page.width - indent - 2)) page.verbatim(indent + 2, line);
}

function outlineText(
  page: Page,
  { routes = [], description, deprecated, internal }: MethodManifest,
): string | Block {
  const summary = summaryOf(description);
  const before = [
    internal && `(${say('internal')})`,
    deprecated !== undefined && `(${say('deprecated')})`,
    routes.length > 0 && routes.map(routeName).join(', ') + (summary && ':'),
  ];
  return proseFor(page, summary, before.filter(Boolean).join(' '));
}

/** One line for each topic, and under it one for each method. */
function writeOutline(page: Page, title: string, root: Pick<Manifest, 'topics'>): void {
  page.gap();
  page.line(0, sayLabel('Topics'), 'heading', root.topics.length > 0 ? '' : say('none'));
  for (const path of topicPaths(root)) {
    const { description, methods } = path.at(-1) as TopicManifest;
    const summary = summaryOf(description);
    page.line(
      2,
      `* ${summary ? say('{0}:', titleOf(title, path)) : titleOf(title, path)}`,
      'heading',
      proseFor(page, summary),
      4,
    );
    page.columns(
      4,
      methods.map((method) => [method.fullName, outlineText(page, method)]),
    );
  }
}

/** Writes a topic's own methods, and returns their sections. */
function writeMethods(page: Page, { methods, topics }: TopicManifest, manual: Manual): Section[] {
  page.gap();
  if (methods.length > 0 || topics.length === 0)
    page.line(0, sayLabel('Provided methods'), 'heading', methods.length > 0 ? '' : say('none'));
  return methods.flatMap((method) => {
    const sections = manual.sectionsOf(method);
    page.line(2, `* ${method.name}`, 'heading');
    for (const section of sections) writeSection(page, 4, section);
    page.gap();
    return sections;
  });
}

/** Each topic below a root under its own heading, with its methods whole. */
function writeTopics(
  page: Page,
  title: string,
  root: Pick<Manifest, 'topics'>,
  manual: Manual,
): Section[] {
  return topicPaths(root).flatMap((path) => {
    const topic = path.at(-1) as TopicManifest; // no path is empty
    page.gap();
    page.line(0, titleOf(title, path), 'heading');
    page.gap();
    if (topic.description) page.paragraph(0, proseFor(page, topic.description));
    return writeMethods(page, topic, manual);
  });
}

export function writeDefinitions(page: Page, definitions: readonly Entry[]): void {
  if (definitions.length === 0) return;
  page.gap();
  page.line(0, sayLabel('Types'), 'heading');
  for (const definition of definitions) {
    writeEntries(page, 2, [definition]);
    page.gap();
  }
}

/** The overview has one line for each named type. */
function writeTypeList(page: Page, types: readonly NamedType[]): void {
  if (types.length === 0) return;
  page.gap();
  page.line(0, sayLabel('Types'), 'heading');
  page.columns(
    2,
    types.map(({ name, description }) => [name, proseFor(page, summaryOf(description))]),
  );
}

/** The heading of a topic, such as `MyAPI.Math`. */
function titleOf(root: string, topics: readonly TopicManifest[]): string {
  return [root, ...topics.map((topic) => topic.key)].join('.');
}

/** Writes what the target names, and returns the sections that are on the page. */
function writeTarget(page: Page, manual: Manual, { target, all }: TextOptions): readonly Section[] {
  const { manifest, type, wording } = manual;
  const { topics, method } = selectTarget(manifest, type ? '' : target);
  const topic = topics.at(-1);
  const name = type?.definition.term ?? method?.name;
  const title = titleOf(manifest.name, topics);
  page.line(0, name ? `${title}.${name}` : title, 'heading', topic || type ? '' : manifest.version);
  page.gap();
  if (type) writeEntries(page, 0, [type.definition]);
  page.gap();
  const sections = type?.users ?? (method && manual.sectionsOf(method));
  for (const section of sections ?? []) writeSection(page, 0, section);
  if (sections) return sections;

  const root = topic ?? manifest;
  if (root.description) page.paragraph(0, proseFor(page, root.description));
  const own = topic ? writeMethods(page, topic, manual) : [];
  if (all) return [...own, ...writeTopics(page, title, root, manual)];
  if (!topic || topic.topics.length > 0) writeOutline(page, title, root);
  if (!topic && !wording.expands) writeTypeList(page, wording.types.all);
  return own;
}

function writeText(whole: Manifest, options: TextOptions): string {
  const manual = manualOf(whole, options);
  const page = new Page(options);
  writeDefinitions(page, manual.definitionsFor(writeTarget(page, manual, options)));
  return String(page);
}

/** The manual as text for a terminal, as `mcbain describe` prints it. */
export function renderText(whole: Manifest, options: TextOptions = {}): string {
  return translated(writeText, whole, options);
}
