/** Finds topics and methods in a manifest. */
import { descend, nameNotFound } from '../core/api/name-tree.js';
import type { NotFound } from '../core/errors/errors.js';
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

/** A topic matches by its key or its name. A method of the same name wins only at the end of the path. */
function selectChild(
  manifest: Manifest,
  { topics, method: reached }: Selection,
  name: string,
  isLast: boolean,
): Selection | undefined {
  if (reached) return undefined;
  const parent = topics.at(-1);
  const method = parent?.methods.find((candidate) => candidate.name === name);
  const candidates = (parent ?? manifest).topics;
  const topic =
    candidates.find(({ key }) => key === name) ??
    candidates.find((candidate) => candidate.name === name);
  if (method && (isLast || !topic)) return { topics, method };
  return topic && { topics: [...topics, topic] };
}

/** How many of the existing names an error lists. */
const MAX_LISTED = 12;

function notFoundIn(manifest: Manifest, reached: Selection, name: string): NotFound {
  const parent = reached.topics.at(-1);
  const { topics } = parent ?? manifest;
  const names = [
    ...topics.map(({ key }) => key),
    ...(parent?.methods ?? []).map((method) => method.name),
  ];
  const suggestion = nearMiss(name, [...names, ...topics.map((topic) => topic.name)]);
  const listed = `${names.slice(0, MAX_LISTED).join(', ')}${names.length > MAX_LISTED ? ', …' : ''}`;
  return nameNotFound(name, {
    topic: parent?.fullName,
    method: reached.method?.fullName,
    expected: topics.length > 0 ? 'method or topic' : 'method',
    suggestion,
    hint:
      suggestion || names.length === 0
        ? undefined
        : `${parent ? 'It' : manifest.name} has ${listed}`,
  });
}

/** Finds the topic or method at a path of names. Throws `NotFound` if there is none. */
export function select(manifest: Manifest, parts: readonly string[]): Selection {
  const { node, missing } = descend<Selection>({ topics: [] }, parts, (parent, name, isLast) =>
    selectChild(manifest, parent, name, isLast),
  );
  if (missing !== undefined) throw notFoundIn(manifest, node, missing);
  return node;
}

/** `select` for a target such as `Math.add`. An empty target selects the whole API. */
export function selectTarget(manifest: Manifest, target = ''): Selection {
  return select(manifest, splitTarget(target, manifest.separator));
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

/** The manifest with only the topic or method that `target` names. */
export function narrowToTarget(manifest: Manifest, target = ''): Manifest {
  return narrow(manifest, selectTarget(manifest, target));
}
