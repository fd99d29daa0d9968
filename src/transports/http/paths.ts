/** Finds the method at a path. */

import { NotFound } from '../../core/errors/errors.js';
import type { Endpoint } from '../../endpoint/endpoint.types.js';
import { allMethods } from '../../manifest/lookup.js';
import type { MethodManifest } from '../../manifest/manifest.types.js';

/**
 * Decodes only `$` and what is not ASCII. A method thus has one spelling, and `/%61dmin/` cannot
 * bypass a proxy's rule for `/admin/`.
 */
function normalizePath(path: string): string {
  try {
    return path.replace(/(%24|%[89a-f][\da-f])+/gi, decodeURIComponent);
  } catch {
    return path;
  }
}

function missingPath(endpoint: Endpoint, path: string, isCall: boolean): Error {
  const { separator } = endpoint.outline;
  const parts = path.split('/').slice(1);
  const isIllegalName = parts.length < 2 || parts.includes('');
  return parts.some((part) => part.includes(separator)) || (isIllegalName && !isCall)
    ? new NotFound(`Nothing is at ${path}. The path of a method is /topic/method.`)
    : endpoint.missing(parts.join(separator));
}

/** What a caller asked for, whether or not a method has that name. */
export function nameAt(path: string, separator: string): string {
  return normalizePath(path).split('/').slice(1).join(separator);
}

export type FindMethod = (path: string, isCall: boolean) => MethodManifest;

/** The function that it returns throws for a path that is no method's. */
export function methodFinder(endpoint: Endpoint): FindMethod {
  const manifest = endpoint.manifest();
  const methods = new Map(
    allMethods(manifest).map((method) => [
      `/${method.fullName.split(manifest.separator).join('/')}`,
      method,
    ]),
  );
  return (path, isCall) => {
    const method = methods.get(path) ?? methods.get(normalizePath(path));
    if (method) return method;
    throw missingPath(endpoint, normalizePath(path), isCall);
  };
}
