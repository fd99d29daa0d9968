import type { Manifest, TopicManifest } from '../../manifest/manifest.types.js';
import { readManifest } from '../../manifest/read-manifest.js';
import { diffMethod } from './diff-method.js';
import { routeErrorFindings, takeoverFindings } from './diff-routes.js';
import { guardFindings, schemeFindings } from './diff-security.js';
import type { Finding, Level } from './findings.js';

export interface Change {
  /** `review` marks what a manifest cannot decide, such as a changed custom check. */
  readonly level: Level;
  /** The full name of the method or topic, or the name of the API. */
  readonly where: string;
  readonly message: string;
}

const LEVELS: readonly Level[] = ['breaking', 'review', 'compatible'];

const changesAt = (where: string, findings: readonly Finding[]): Change[] =>
  findings.map(([level, message]) => ({ level, where, message }));

function diffByName<TItem extends { name: string; fullName: string }>(
  noun: string,
  olds: readonly TItem[],
  news: readonly TItem[],
  diff: (was: TItem, now: TItem) => Change[],
): Change[] {
  const unmatched = new Map(news.map((item) => [item.name, item]));
  const changes = olds.flatMap((was) => {
    const now = unmatched.get(was.name);
    unmatched.delete(was.name);
    return now ? diff(was, now) : changesAt(was.fullName, [['breaking', `the ${noun} is removed`]]);
  });
  return [
    ...changes,
    ...[...unmatched.values()].flatMap(({ fullName }) =>
      changesAt(fullName, [['compatible', `the ${noun} is new`]]),
    ),
  ];
}

function diffTopics(
  olds: readonly TopicManifest[],
  news: readonly TopicManifest[],
  oldApi: Manifest,
): Change[] {
  return diffByName('topic', olds, news, (was, now) => [
    ...diffByName('method', was.methods, now.methods, (old, next) =>
      changesAt(next.fullName, [...diffMethod(old, next), ...guardFindings(old, next, oldApi)]),
    ),
    ...diffTopics(was.topics, now.topics, oldApi),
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

/**
 * Lists the changes that affect an API's callers, breaking changes first. Each manifest may be
 * parsed JSON.
 */
export function diffManifests(before: Manifest, after: Manifest): Change[] {
  const [was, now] = [
    readManifest(before, 'The old manifest'),
    readManifest(after, 'The new manifest'),
  ];
  const all = [
    ...changesAt(now.name, [
      ...diffRoots(was, now),
      ...schemeFindings(was, now),
      ...routeErrorFindings(was, now),
    ]),
    ...diffTopics(was.topics, now.topics, was),
    ...takeoverFindings(was, now).flatMap(([where, finding]) => changesAt(where, [finding])),
  ];
  const unique = new Map<string, Change>();
  // A spec that was both narrowed and widened is reported once, at the more severe level.
  for (const change of LEVELS.flatMap((level) => all.filter((one) => one.level === level))) {
    const key = `${change.where}\n${change.message}`;
    if (!unique.has(key)) unique.set(key, change);
  }
  return [...unique.values()];
}
