/** The changes to a method's declared headers and to its timeout. */
import type { HeaderManifest, MethodManifest } from '../../manifest/manifest.types.js';
import { Comparison } from './compare.js';
import { type Finding, findingsOf, rootShape } from './findings.js';

const byName = ({ headers = [] }: MethodManifest): Map<string, HeaderManifest> =>
  new Map(headers.map((header) => [header.name.toLowerCase(), header]));

function diffHeader(was: HeaderManifest | undefined, now: HeaderManifest): Finding[] {
  const subject = `header ${now.name}`;
  if (!was)
    return [
      now.required
        ? ['breaking', `${subject} is new and required`]
        : ['compatible', `${subject} is new`],
    ];
  const deltas = new Comparison('input').values(rootShape(was.schema), rootShape(now.schema));
  const findings = findingsOf(deltas, 'input', () => subject);
  if (now.required && !was.required) findings.push(['breaking', `${subject} is now required`]);
  if (was.required && !now.required) findings.push(['compatible', `${subject} is now optional`]);
  return findings;
}

export function headerFindings(before: MethodManifest, after: MethodManifest): Finding[] {
  const [olds, news] = [byName(before), byName(after)];
  return [
    ...[...news].flatMap(([key, now]) => diffHeader(olds.get(key), now)),
    ...[...olds]
      .filter(([key]) => !news.has(key))
      .map(([, { name }]): Finding => ['review', `header ${name} is no longer read`]),
  ];
}

/** A manifest does not say how long calls take, so it cannot tell whether a shorter limit fails any. */
export function timeoutFindings(
  { timeout: was }: MethodManifest,
  { timeout: now }: MethodManifest,
): Finding[] {
  if (was === now) return [];
  if (now === undefined) return [['compatible', 'no longer has a timeout']];
  if (was === undefined) return [['review', `now has a timeout of ${now} ms`]];
  return [[now < was ? 'review' : 'compatible', `its timeout was ${was} ms, and is now ${now} ms`]];
}
