/** Which method answers a request, as far as a manifest tells. */
import { type Segment, segmentsOf } from '../../core/declare/route.js';
import { allMethods } from '../../manifest/lookup.js';
import type { Manifest, MethodManifest, RouteManifest } from '../../manifest/manifest.types.js';

/** A declared route, or a default address such as `POST /math/add`. */
export interface Address {
  readonly method: MethodManifest;
  readonly route: RouteManifest;
  readonly segments: readonly Segment[];
  readonly isDefault: boolean;
}

export function addressOf(
  method: MethodManifest,
  route: RouteManifest,
  isDefault: boolean,
): Address {
  return { method, route, segments: segmentsOf(route.path), isDefault };
}

export function defaultAddresses(method: MethodManifest, separator: string): Address[] {
  const path = `/${method.fullName.split(separator).join('/')}`;
  const verbs = method.readonly ? (['POST', 'GET'] as const) : (['POST'] as const);
  return verbs.map((verb) => addressOf(method, { verb, path }, true));
}

export function declaredAddresses(manifest: Manifest): Address[] {
  return allMethods(manifest).flatMap((method) =>
    (method.routes ?? []).map((route) => addressOf(method, route, false)),
  );
}

function matches({ segments }: Address, parts: readonly string[]): boolean {
  const isOpen = segments.at(-1)?.kind === 'rest';
  return (
    (isOpen ? parts.length >= segments.length : parts.length === segments.length) &&
    segments.every(({ kind, text }, index) =>
      kind === 'fixed' ? parts[index] === text : parts[index] !== '',
    )
  );
}

const RANKS = { fixed: 0, param: 1, rest: 2 } as const;

/** Sorts first what wins: a route over a default address, then from the left a fixed segment over a parameter. */
const rankOf = ({ isDefault, segments }: Address): string =>
  `${Number(isDefault)}${segments.map(({ kind }) => RANKS[kind]).join('')}`;

/** The address that gets a request. `parts` are the segments of its path. */
export function findAddress(
  addresses: readonly Address[],
  verb: string,
  parts: readonly string[],
): Address | undefined {
  return addresses
    .filter((address) => address.route.verb === verb && matches(address, parts))
    .sort((left, right) => rankOf(left).localeCompare(rankOf(right)))[0];
}

/** The segments of a path that both addresses match, if there is one. No route has `{}` as fixed text. */
export function commonPath(one: Address, other: Address): string[] | undefined {
  if (one.route.verb !== other.route.verb) return undefined;
  const length = Math.max(one.segments.length, other.segments.length);
  const parts = Array.from(
    { length },
    (_, index) =>
      [one.segments[index], other.segments[index]].find((segment) => segment?.kind === 'fixed')
        ?.text ?? '{}',
  );
  return matches(one, parts) && matches(other, parts) ? parts : undefined;
}
