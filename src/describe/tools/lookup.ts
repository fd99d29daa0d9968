/** The manual, for a model that looks methods up instead of being given them all. */
import { allTopics, narrow, selectTarget } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { summaryOf } from '../../text/summary.js';
import { renderMarkdown } from '../manual/markdown.js';
import { ranked, searchablesOf } from '../manual/search.js';
import { inputSchemaOf } from './schemas.js';

const MAX_MATCHES = 50;
const MAX_WORDS = 16;

const lineOf = ({
  fullName,
  description,
}: Pick<MethodManifest, 'fullName' | 'description'>): string =>
  description ? `${fullName}: ${summaryOf(description)}` : fullName;

function topicList(manifest: Manifest): string {
  return [`The topics of ${manifest.name}:`, ...allTopics(manifest).map(lineOf)].join('\n- ');
}

/** A model often asks in a sentence, so a method need not mention every word. A word in its name counts double. */
export function searchText(manifest: Manifest, query: string): string {
  const scores = new Map<MethodManifest, number>();
  const words = query
    .toLowerCase()
    .trim()
    .split(/[\s,]+/, MAX_WORDS);
  // Words such as `a` and `in` are a part of almost any text.
  const telling = words.filter((word) => !/^[a-z]{0,2}$/.test(word));
  const searchables = searchablesOf(manifest);
  for (const word of new Set(telling.length > 0 ? telling : words)) {
    for (const { method } of ranked(searchables, word)) {
      if (!method) continue;
      const score = method.fullName.toLowerCase().includes(word) ? 2 : 1;
      scores.set(method, (scores.get(method) ?? 0) + score);
    }
  }
  if (scores.size === 0) return `No method mentions that. ${topicList(manifest)}`;
  const lines = [...scores].sort(([, a], [, b]) => b - a).map(([method]) => lineOf(method));
  const more = lines.length - MAX_MATCHES;
  const rest =
    more > 0 ? [`${more} more match. Search with other words, or describe a topic.`] : [];
  return [...lines.slice(0, MAX_MATCHES), ...rest].join('\n');
}

/** The manual of a topic or a method. It throws `NotFound` for a wrong name. */
export function describeText(manifest: Manifest, target: string): string {
  if (target === '') return topicList(manifest);
  const selection = selectTarget(manifest, target);
  const manual = renderMarkdown(narrow(manifest, selection));
  if (!selection.method) return manual;
  const schema = JSON.stringify(inputSchemaOf(selection.method, manifest));
  return `${manual}\nIts parameters as JSON Schema: ${schema}\n`;
}
