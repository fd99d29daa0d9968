/** The topics, methods and named types that a reader may mean by a name. */
import { NotFound } from '../../core/errors/errors.js';
import { nearMiss } from '../../core/errors/near-miss.js';
import { allMethods, selectTarget, splitTarget, topicPaths } from '../../manifest/lookup.js';
import type { Manifest } from '../../manifest/manifest.types.js';
import { NamedTypes } from './named-types.js';

/** Why a target is no path from the root of the API. Undefined if it is one. */
function pathError(manifest: Manifest, target: string): NotFound | undefined {
  try {
    selectTarget(manifest, target);
    return undefined;
  } catch (error) {
    if (error instanceof NotFound) return error;
    throw error;
  }
}

export const isPathIn = (manifest: Manifest, target: string): boolean =>
  !pathError(manifest, target);

/** The full names of the topics and methods whose path ends with the target. */
function endingWith(manifest: Manifest, target: string): string[] {
  const parts = splitTarget(target, manifest.separator);
  const fits = (path: readonly { key?: string; name: string }[]): boolean =>
    parts.every((part, index) => {
      const step = path.at(index - parts.length);
      return step?.name === part || step?.key === part;
    });
  const names = topicPaths(manifest).flatMap((topics) =>
    [topics, ...(topics.at(-1)?.methods ?? []).map((method) => [...topics, method])]
      .filter(fits)
      .flatMap((path) => path.at(-1)?.fullName ?? []),
  );
  return [...new Set(names)];
}

/** Each target that a name may stand for. A whole path wins over a type, and a type over an ending. */
export function meaningsOf(manifest: Manifest, name: string): string[] {
  return isPathIn(manifest, name) || new NamedTypes(manifest).find(name)
    ? [name]
    : endingWith(manifest, name);
}

/** The error for a name with no meaning. It suggests a topic, or else a method or a type. */
export function unknownTarget(manifest: Manifest, name: string): NotFound {
  const topics = manifest.topics.flatMap((topic) => [topic.key, topic.name]);
  const others = [...allMethods(manifest), ...new NamedTypes(manifest).all].map((one) => one.name);
  const isPath = splitTarget(name, manifest.separator).length > 1 || nearMiss(name, topics);
  const suggestion = isPath ? undefined : nearMiss(name, others);
  return (
    (suggestion === undefined && pathError(manifest, name)) ||
    new NotFound(`${manifest.name} has no topic, method or type named ${name}`, { suggestion })
  );
}
