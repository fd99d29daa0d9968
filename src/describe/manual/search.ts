/** Finds methods and named types by the words that the manual shows for them. */
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest, TopicManifest } from '../../manifest/manifest.types.js';
import { summaryOf } from '../../text/summary.js';
import { sourceOf } from '../examples/source.js';
import type { Entry } from './entries.js';
import { NamedTypes } from './named-types.js';
import {
  accessSections,
  introSections,
  outcomeSections,
  paramSections,
  routeSections,
} from './sections.js';
import { definitionsFor } from './type-sections.js';

/** A method or a named type. */
export interface Searchable {
  readonly name: string;
  readonly summary: string;
  readonly method?: MethodManifest;
  /** All that its page says but the labels, in lower case. */
  readonly text: string;
}

const fold = (text: string): string => text.toLowerCase().normalize();

const entryTexts = (entries: readonly Entry[] = []): unknown[] =>
  entries.flatMap(({ term, facts, description, entries: inner }) => [
    term,
    facts,
    description,
    ...entryTexts(inner),
  ]);

/** The methods of `part`, then the types that they use. `types` are those of the whole API, which decides their names. */
export function searchablesOf(part: Manifest, types = new NamedTypes(part)): Searchable[] {
  const wording = { words: 'rules', types } as const;
  const used = new Map<string, Entry>();
  const methods = allMethods(part).map((method) => {
    const sections = [
      ...introSections(method),
      ...routeSections(method),
      ...accessSections(method, part, wording),
      ...paramSections(method, wording),
      ...outcomeSections(method, part, wording),
    ];
    const definitions = definitionsFor(sections, wording);
    for (const definition of definitions) used.set(definition.term, definition);
    const texts = [
      method.fullName,
      method.internal ? 'internal' : '',
      method.deprecated === undefined ? '' : 'deprecated',
      ...sections.flatMap(({ text, markdown, entries }) => [text, markdown, entryTexts(entries)]),
      ...(method.examples ?? []).flatMap((one) => [one.summary, sourceOf(one, method)]),
      entryTexts(definitions),
    ];
    const summary = summaryOf(method.description);
    return { name: method.fullName, summary, method, text: fold(texts.flat().join('\n')) };
  });
  const named = [...used].map(([name, definition]) => ({
    name,
    summary: summaryOf(definition.description),
    text: fold(entryTexts([definition]).join('\n')),
  }));
  return [...methods, ...named];
}

/** What mentions every word, ignoring case. Words in a name rank first, and then words in a summary. */
export function ranked(searchables: readonly Searchable[], query: string): Searchable[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  const countIn = (text: string | readonly string[]): number =>
    words.filter((word) => text.includes(word)).length;
  return searchables
    .filter(({ text }) => countIn(text) === words.length)
    .map((found) => ({
      found,
      inName: countIn(fold(found.name)),
      isOwnName: countIn([fold(found.method?.name ?? found.name)]),
      inSummary: countIn(fold(found.summary)),
    }))
    .sort((a, b) => b.inName - a.inName || b.isOwnName - a.isOwnName || b.inSummary - a.inSummary)
    .map(({ found }) => found);
}

/** Keeps the methods whose page contains every word. */
export function search(part: Manifest, words: string, types?: NamedTypes): Manifest {
  const kept = new Set(ranked(searchablesOf(part, types), words).map(({ method }) => method));
  const filterTopics = (topics: readonly TopicManifest[]): TopicManifest[] =>
    topics
      .map((topic) => ({
        ...topic,
        methods: topic.methods.filter((method) => kept.has(method)),
        topics: filterTopics(topic.topics),
      }))
      .filter(({ methods, topics: inner }) => methods.length + inner.length > 0);
  return { ...part, topics: filterTopics(part.topics) };
}
