/** A server with `defaultAddresses: false`. To its callers, a method without a route does not exist. */

import { throwDefinitionError } from '../../../core/errors/declaring.js';
import { NotFound } from '../../../core/errors/errors.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import type { HttpOptions } from '../options.js';
import { normalizePath } from './paths.js';

export function routedNames(manifest: Manifest, options: HttpOptions<never>): string[] {
  const names = allMethods(manifest).flatMap(({ fullName, routes, internal }) =>
    routes?.length && (!internal || options.internal) ? fullName : [],
  );
  if (names.length === 0)
    throwDefinitionError(
      `API ${manifest.name}`,
      'defaultAddresses: false (--routes-only) leaves nothing to serve. Give a method a .route().',
    );
  return names;
}

/** It suggests no method, since no name would help. */
export function missingRoute(path: string, isCallByName: boolean): NotFound {
  return new NotFound(
    isCallByName
      ? 'This server takes no calls by name. Use one of its declared routes.'
      : `Nothing is at ${normalizePath(path)}. No route has that path.`,
  );
}
