/** The changes to what a caller must present: a method's guards, and the API's security schemes. */
import type { SecurityScheme } from '../../core/declare/security.js';
import { isHash } from '../../core/values/type-guards.js';
import type { Manifest, MethodManifest, SecurityManifest } from '../../manifest/manifest.types.js';
import { ownValue } from '../../manifest/schema-reading.js';
import { schemeFacts } from '../manual/access.js';
import type { Finding } from './findings.js';

const wordsOf = ({ schemes }: SecurityManifest): string => schemes.join(' or ');

/** Whether whoever satisfies the first guard satisfies the second. */
const implies = (one: SecurityManifest, other: SecurityManifest): boolean =>
  !one.optional && one.schemes.every((name) => other.schemes.includes(name));

function changedGuards(
  { security: olds = [] }: MethodManifest,
  { security: news = [] }: MethodManifest,
): Finding[] {
  const notImplied = (guards: SecurityManifest[], others: SecurityManifest[]): SecurityManifest[] =>
    guards.filter((guard) => !guard.optional && !others.some((other) => implies(other, guard)));
  const onlyIn = (guards: SecurityManifest[], others: SecurityManifest[]): string[] =>
    guards
      .flatMap(({ schemes }) => schemes)
      .filter((name) => !others.some(({ schemes }) => schemes.includes(name)));
  const stricter = notImplied(news, olds);
  return [
    ...stricter.map((guard): Finding => ['breaking', `now requires ${wordsOf(guard)}`]),
    // A caller who still sends it is refused, or is no longer recognised.
    ...onlyIn(olds, news).map(
      (name): Finding => ['breaking', `no longer takes the security scheme ${name}`],
    ),
    ...onlyIn(news, [...olds, ...stricter]).map(
      (name): Finding => ['compatible', `now takes the security scheme ${name}`],
    ),
    ...notImplied(olds, news)
      .filter((guard) => news.some((now) => now.optional && implies(guard, now)))
      .map((guard): Finding => ['compatible', `no longer requires ${wordsOf(guard)}`]),
  ];
}

export function guardFindings(
  before: MethodManifest,
  after: MethodManifest,
  was: Manifest,
): Finding[] {
  // A manifest without schemes, as 0.1.0 saved, may have had the same guards and not described them.
  const isOnlyDescribed =
    !was.securitySchemes && (after.middleware ?? 0) <= (before.middleware ?? 0);
  return isOnlyDescribed ? [] : changedGuards(before, after);
}

/** The settings that a caller depends on, one a line. Descriptions and hints are not among them. */
function settingsOf(scheme: SecurityScheme): string[] {
  switch (scheme.type) {
    case 'http':
      return [`http ${scheme.scheme.toLowerCase()}`];
    case 'apiKey':
      return [`${scheme.in} ${scheme.in === 'header' ? scheme.name.toLowerCase() : scheme.name}`];
    case 'oauth2':
      return Object.entries(scheme.flows).flatMap(([name, flow]) => {
        const { scopes, ...urls } = isHash(flow) ? flow : { scopes: {} };
        return [
          `the flow ${name}`,
          ...Object.entries(urls).map(([key, url]) => `the ${key} ${url} of ${name}`),
          ...Object.keys(scopes ?? {}).map((scope) => `the scope ${scope} of ${name}`),
        ];
      });
    default:
      return [schemeFacts(scheme)];
  }
}

/** A scheme that is removed or new is reported at each method that it guards. */
export function schemeFindings(was: Manifest, now: Manifest): Finding[] {
  return Object.entries(was.securitySchemes ?? {}).flatMap(([name, old]): Finding[] => {
    const next = ownValue(now.securitySchemes, name);
    if (!next) return [];
    const kept = settingsOf(next);
    const lost = settingsOf(old).filter((setting) => !kept.includes(setting));
    if (lost.length === 0) return [];
    const [before, after] = [schemeFacts(old), schemeFacts(next)];
    const change =
      before === after ? `no longer has ${lost.join(', ')}` : `was ${before}, and is now ${after}`;
    return [['breaking', `security scheme ${name} ${change}`]];
  });
}
