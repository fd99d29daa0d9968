/** Blocks path traversal. A parameter that a route has in its path may be joined to a folder, however it arrives. */

import { pathParams } from '../../core/declare/route.js';
import { BadRequest } from '../../core/errors/errors.js';
import { isHash, isSetOrMap } from '../../core/values/type-guards.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';
import { ownValue } from '../../manifest/schema-reading.js';
import type { Fields } from '../endpoint.types.js';

const DOT_SEGMENT = /(^|[/\\])\.\.?([/\\]|$)/;

/** The names that any route of the method has in its path. */
export function namesInPaths({ routes = [] }: MethodManifest): string[] {
  return [...new Set(routes.flatMap(({ path }) => pathParams(path)))];
}

function hasDotSegment(value: unknown): boolean {
  if (typeof value === 'string') return value.includes('.') && DOT_SEGMENT.test(value);
  if (Array.isArray(value) || isSetOrMap(value)) return [...value].some(hasDotSegment);
  return isHash(value) && Object.values(value).some(hasDotSegment);
}

/** `path` has the texts of a route as they were sent, and `params` all values once they are decoded. */
export function refuseDotSegments(
  names: readonly string[],
  path: Fields | undefined,
  params: unknown,
): void {
  for (const name of names) {
    const inPath = path?.get(name);
    if (!hasDotSegment(inPath) && !(isHash(params) && hasDotSegment(ownValue(params, name))))
      continue;
    throw new BadRequest(
      inPath
        ? 'The path cannot have . or .. as a segment'
        : `Parameter ${name} is part of a path, so it cannot have . or .. as a segment`,
    );
  }
}
