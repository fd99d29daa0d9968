/** Offers only a part of an API. To a caller, the rest does not exist. */

import { throwDefinitionError } from '../core/errors/declaring.js';
import { allMethods, narrowToTarget } from '../manifest/lookup.js';
import type { Manifest, MethodManifest, TopicManifest } from '../manifest/manifest.types.js';

export interface Offer {
  /** Topics and methods, such as `math` and `orders.quote`. By default, all. */
  readonly only?: readonly string[] | undefined;
  /** Leaves out each method that is not `.readonly()`. */
  readonly readonly?: boolean | undefined;
  /** `true` also offers the methods that are `.internal()`. */
  readonly internal?: boolean | undefined;
}

/** The full names on offer, or undefined for all. It throws `NotFound` for a name in `only` that is wrong. */
export function offeredNames(
  outline: Manifest,
  { only, readonly, internal }: Offer,
): Set<string> | undefined {
  const isHidden = (method: MethodManifest): boolean => internal !== true && !!method.internal;
  const isOffered = (method: MethodManifest): boolean =>
    Boolean(!readonly || method.readonly) && !isHidden(method);
  if (
    only === undefined &&
    !readonly &&
    (internal === true || allMethods(outline).every(isOffered))
  )
    return undefined;
  // An empty name would select the whole API, and so fail open.
  const isName = (name: unknown): boolean => typeof name === 'string' && name !== '';
  if (only !== undefined && !(Array.isArray(only) && only.length > 0 && only.every(isName)))
    throwDefinitionError(`API ${outline.name}`, 'only must list topics or methods, such as math.');
  const methods = (only ?? ['']).flatMap((target) => {
    const named = allMethods(narrowToTarget(outline, target));
    if (only && named.length > 0 && named.every(isHidden))
      throwDefinitionError(
        `API ${outline.name}`,
        `only lists ${target}, which is internal. To offer it, set internal (--internal).`,
      );
    return named;
  });
  return new Set(methods.filter(isOffered).map(({ fullName }) => fullName));
}

/** A topic with nothing left in it goes too, as does a security scheme that nothing left uses. */
export function withOnly(manifest: Manifest, names: ReadonlySet<string> | undefined): Manifest {
  if (!names) return manifest;
  const keep = (topics: readonly TopicManifest[]): TopicManifest[] =>
    topics
      .map((topic) => ({
        ...topic,
        methods: topic.methods.filter(({ fullName }) => names.has(fullName)),
        topics: keep(topic.topics),
      }))
      .filter(({ methods, topics }) => methods.length + topics.length > 0);
  const { securitySchemes, ...rest } = { ...manifest, topics: keep(manifest.topics) };
  const used = new Set(
    allMethods(rest).flatMap(({ security = [] }) => security.flatMap(({ schemes }) => schemes)),
  );
  const schemes = Object.entries(securitySchemes ?? {}).filter(([name]) => used.has(name));
  return schemes.length > 0 ? { ...rest, securitySchemes: Object.fromEntries(schemes) } : rest;
}
