import type { Manifest, MethodManifest, TopicManifest } from '../../manifest/manifest.types.js';
import { routeName } from './access.js';
import type { Entry } from './entries.js';
import { introSections, outcomeSections, paramSections, securitySections } from './sections.js';
import { UNNAMED } from './wording.js';

const entryTexts = (entries: readonly Entry[] = []): unknown[] =>
  entries.flatMap(({ term, description, entries: inner }) => [
    term,
    description,
    ...entryTexts(inner),
  ]);

/** Keeps the methods whose name, routes or manual contains every word, ignoring case. */
export function search(manifest: Manifest, words: string): Manifest {
  const fold = (text: string): string => text.toLowerCase().normalize();
  function matches(method: MethodManifest): boolean {
    const sections = [
      ...introSections(method),
      ...securitySections(method, manifest),
      ...paramSections(method, UNNAMED),
      ...outcomeSections(method, manifest, UNNAMED),
    ];
    const texts = sections.flatMap(({ markdown, entries }) => [markdown, ...entryTexts(entries)]);
    const routes = method.routes?.map(routeName);
    const text = fold(
      [method.fullName, routes, method.tags, method.deprecated, ...texts].join('\n'),
    );
    return fold(words)
      .split(/\s+/)
      .every((word) => text.includes(word));
  }
  const filterTopics = (topics: readonly TopicManifest[]): TopicManifest[] =>
    topics
      .map((topic) => ({
        ...topic,
        methods: topic.methods.filter(matches),
        topics: filterTopics(topic.topics),
      }))
      .filter(({ methods, topics: inner }) => methods.length + inner.length > 0);
  return { ...manifest, topics: filterTopics(manifest.topics) };
}
