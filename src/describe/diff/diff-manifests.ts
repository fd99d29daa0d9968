import type { Manifest, TopicManifest } from '../../manifest/manifest.types.js';
import { readManifest } from '../../manifest/read-manifest.js';
import { diffMethod, type Finding, type Level } from './diff-method.js';

export interface Change {
  /** `review` is for what a manifest cannot settle, such as a changed custom check. */
  readonly level: Level;
  /** The full name of the method or topic, or the name of the API. */
  readonly where: string;
  readonly message: string;
}

const LEVELS: readonly Level[] = ['breaking', 'review', 'compatible'];

const at = (where: string, findings: readonly Finding[]): Change[] =>
  findings.map(([level, message]) => ({ level, where, message }));

function paired<TItem extends { name: string; fullName: string }>(
  noun: string,
  olds: readonly TItem[],
  news: readonly TItem[],
  diff: (was: TItem, now: TItem) => Change[],
): Change[] {
  const left = new Map(news.map((item) => [item.name, item]));
  const changes = olds.flatMap((was) => {
    const now = left.get(was.name);
    left.delete(was.name);
    return now ? diff(was, now) : at(was.fullName, [['breaking', `the ${noun} is removed`]]);
  });
  return [
    ...changes,
    ...[...left.values()].flatMap(({ fullName }) =>
      at(fullName, [['compatible', `the ${noun} is new`]]),
    ),
  ];
}

function diffTopics(olds: readonly TopicManifest[], news: readonly TopicManifest[]): Change[] {
  return paired('topic', olds, news, (was, now) => [
    ...paired('method', was.methods, now.methods, (old, next) =>
      at(next.fullName, diffMethod(old, next)),
    ),
    ...diffTopics(was.topics, now.topics),
  ]);
}

function diffRoots(was: Manifest, now: Manifest): Finding[] {
  const levels = {
    name: 'review', // a program's files are named after it
    separator: 'breaking',
    unknownParams:
      now.unknownParams === 'reject'
        ? 'breaking'
        : was.unknownParams === 'keep'
          ? 'review'
          : 'compatible',
  } as const;
  return Object.entries(levels).flatMap(([key, level]): Finding[] => {
    const [old, next] = [Reflect.get(was, key), Reflect.get(now, key)];
    return old === next ? [] : [[level, `${key} was ${old}, and is now ${next}`]];
  });
}

/** What has changed for the callers of an API, the gravest first. Each manifest may be parsed JSON. */
export function diffManifests(before: Manifest, after: Manifest): Change[] {
  const [was, now] = [
    readManifest(before, 'The old manifest'),
    readManifest(after, 'The new manifest'),
  ];
  const all = [...at(now.name, diffRoots(was, now)), ...diffTopics(was.topics, now.topics)];
  const told = new Map<string, Change>();
  // A spec that was both narrowed and widened is told of once.
  for (const change of LEVELS.flatMap((level) => all.filter((one) => one.level === level))) {
    const key = `${change.where}\n${change.message}`;
    if (!told.has(key)) told.set(key, change);
  }
  return [...told.values()];
}
