import { selectTarget, topicPaths } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest, TopicManifest } from '../../manifest/manifest.types.js';
import { say, sayLabel } from '../../text/language/say.js';
import { Page, type PageOptions } from '../../text/page.js';
import { summaryOf } from '../../text/summary.js';
import { routeName } from './access.js';
import type { Entry } from './entries.js';
import { translated } from './language.js';
import { type Manual, type ManualOptions, manualOf } from './manual.js';
import { dedent, type Section } from './sections.js';

export interface TextOptions extends ManualOptions, PageOptions {}

function writeEntries(page: Page, indent: number, entries: readonly Entry[] = []): void {
  for (const { term, facts, description, entries: inner } of entries) {
    page.line(indent, say('{0}:', term), 'name', facts, indent + 4);
    if (description) page.paragraph(indent + 2, dedent(description));
    writeEntries(page, indent + 2, inner);
  }
}

export function writeSection(page: Page, indent: number, section: Section): void {
  const { title, text, markdown, entries, samples = [] } = section;
  page.line(indent, sayLabel(title), 'label', text ?? markdown);
  if (text && markdown) page.paragraph(indent + 2, markdown);
  writeEntries(page, indent + 2, entries);
  for (const { language, code } of samples)
    page.verbatim(indent + 2, language === 'sh' ? `$ ${code}` : code);
}

function outlineText({ routes = [], description }: MethodManifest): string {
  return [routes.map(routeName).join(', '), summaryOf(description)].filter(Boolean).join(': ');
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
      summary,
      4,
    );
    page.columns(
      4,
      methods.map((method) => [method.fullName, outlineText(method)]),
    );
  }
}

function writeTopic(page: Page, title: string, topic: TopicManifest, manual: Manual): void {
  page.gap();
  if (topic.methods.length > 0 || topic.topics.length === 0) {
    page.line(
      0,
      sayLabel('Provided methods'),
      'heading',
      topic.methods.length > 0 ? '' : say('none'),
    );
  }
  for (const method of topic.methods) {
    page.line(2, `* ${method.name}`, 'heading');
    for (const section of manual.sectionsOf(method)) writeSection(page, 4, section);
    page.gap();
  }
  if (topic.topics.length > 0) writeOutline(page, title, topic);
}

/** The heading of a topic, such as `MyAPI.Math`. */
function titleOf(root: string, topics: readonly TopicManifest[]): string {
  return [root, ...topics.map((topic) => topic.key)].join('.');
}

function writeText(whole: Manifest, options: TextOptions): string {
  const manual = manualOf(whole, options);
  const { manifest } = manual;
  const { topics, method } = selectTarget(manifest, options.target ?? '');
  const page = new Page(options);
  const title = titleOf(manifest.name, topics);
  const topic = topics.at(-1);
  page.line(
    0,
    method ? `${title}.${method.name}` : title,
    'heading',
    topic ? '' : manifest.version,
  );
  page.gap();
  if (method) {
    for (const section of manual.sectionsOf(method)) writeSection(page, 0, section);
    return String(page);
  }
  const { description } = topic ?? manifest;
  if (description) page.paragraph(0, dedent(description));
  if (topic) writeTopic(page, title, topic, manual);
  else writeOutline(page, title, manifest);
  return String(page);
}

/** The manual as text for a terminal, as `mcbain describe` prints it. */
export function renderText(whole: Manifest, options: TextOptions = {}): string {
  return translated(writeText, whole, options);
}
