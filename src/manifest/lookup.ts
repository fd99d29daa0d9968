/** Finds topics and methods in a manifest. */
import { NotFound } from '../core/errors/errors.js';
import { nearMiss } from '../core/errors/near-miss.js';
import type { Manifest, MethodManifest, TopicManifest } from './manifest.types.js';

/** A part of an API: all of it when `topics` is empty, else the last topic or one of its methods. */
export interface Selection {
  readonly topics: readonly TopicManifest[];
  readonly method?: MethodManifest;
}

/** Every topic below a root, each with the topics that lead to it, in the order declared. */
export function topicPaths(
  root: Pick<Manifest, 'topics'>,
  above: readonly TopicManifest[] = [],
): TopicManifest[][] {
  return root.topics.flatMap((topic) => [
    [...above, topic],
    ...topicPaths(topic, [...above, topic]),
  ]);
}

export function allTopics(root: Pick<Manifest, 'topics'>): TopicManifest[] {
  return root.topics.flatMap((topic) => [topic, ...allTopics(topic)]);
}

export function allMethods(root: Pick<Manifest, 'topics'>): MethodManifest[] {
  return root.topics.flatMap((topic) => [...topic.methods, ...allMethods(topic)]);
}

/** Splits a target such as `Math.add` or `Math::add`, or one written with the API's separator. */
export function splitTarget(target: string, separator = '.'): string[] {
  return target === '' ? [] : target.split(/::|\./).flatMap((part) => part.split(separator));
}

function miss(manifest: Manifest, parent: TopicManifest | undefined, part: string): NotFound {
  const { topics, methods = [] }: Partial<TopicManifest> & Pick<Manifest, 'topics'> =
    parent ?? manifest;
  const names = [...topics.map((topic) => topic.key), ...methods.map((method) => method.name)];
  const message = parent
    ? `Topic ${parent.fullName} does not provide a method${topics.length > 0 ? ' or topic' : ''} named ${part}`
    : `Topic ${part} does not exist`;
  const suggestion = nearMiss(part, [...names, ...topics.map((topic) => topic.name)]);
  const listed = `${names.slice(0, 12).join(', ')}${names.length > 12 ? ', …' : ''}`;
  const hint =
    suggestion || names.length === 0 ? '' : `. ${parent ? 'It' : manifest.name} has ${listed}`;
  return new NotFound(message + hint, { suggestion });
}

/** Follows topics, each by its key or its name, and perhaps a method after them. */
export function select(manifest: Manifest, parts: readonly string[]): Selection {
  const topics: TopicManifest[] = [];
  for (const [index, part] of parts.entries()) {
    const parent = topics.at(-1);
    const method = parent?.methods.find(({ name }) => name === part);
    if (method && index === parts.length - 1) return { topics, method };
    const candidates = (parent ?? manifest).topics;
    const topic =
      candidates.find(({ key }) => key === part) ?? candidates.find(({ name }) => name === part);
    if (method && !topic)
      throw new NotFound(`${method.fullName} is a method, so nothing is under it`);
    if (!topic) throw miss(manifest, parent, part);
    topics.push(topic);
  }
  return { topics };
}

/** The manifest with only the selected part left in it. */
export function narrow(manifest: Manifest, { topics, method }: Selection): Manifest {
  const [last, ...above] = topics.toReversed();
  if (!last) return manifest;
  const kept = above.reduce(
    (inner, topic): TopicManifest => ({ ...topic, methods: [], topics: [inner] }),
    method ? { ...last, methods: [method], topics: [] } : last,
  );
  return { ...manifest, topics: [kept] };
}
