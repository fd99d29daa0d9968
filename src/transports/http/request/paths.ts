/** Default addresses: each method is at `/topic/method`. */

import { NotFound } from '../../../core/errors/errors.js';
import type { Endpoint } from '../../../endpoint/endpoint.types.js';
import type { Manifest, MethodManifest } from '../../../manifest/manifest.types.js';
import type { Exchange } from '../exchange.types.js';

export const isRead = ({ method }: Exchange): boolean => method === 'GET' || method === 'HEAD';

/** Whether a path is `root`, or below it. */
export const isUnder = (path: string, root: string): boolean =>
  `${path}/`.startsWith(root === '/' ? root : `${root}/`);

/**
 * Decodes only `$` and what is not ASCII. A method thus has one spelling, and `/%61dmin/` cannot
 * bypass a proxy's rule for `/admin/`.
 */
export function normalizePath(path: string): string {
  try {
    return path.replace(/(%24|%[89a-f][\da-f])+/gi, decodeURIComponent);
  } catch {
    return path;
  }
}

/** Also decodes the punctuation that a route's fixed segment may hold, which clients escape. */
export function normalizeSegment(segment: string): string {
  return normalizePath(segment).replace(/%(2[16-9bc]|3[abd]|40|7e)/gi, decodeURIComponent);
}

export function missingPath(
  endpoint: Endpoint,
  written: string,
  isCall: boolean,
  hasRoutes: boolean,
): Error {
  const path = normalizePath(written);
  const { separator } = endpoint.outline;
  const parts = path.split('/').slice(1);
  const isIllegalName = parts.length < 2 || parts.includes('');
  if (!parts.some((part) => part.includes(separator)) && (isCall || !isIllegalName))
    return endpoint.missing(parts.join(separator));
  const advice = hasRoutes
    ? 'No route or method has that path.'
    : 'The path of a method is /topic/method.';
  return new NotFound(`Nothing is at ${path}. ${advice}`);
}

/** What a caller asked for, whether or not a method has that name. */
export function nameAt(path: string, separator: string): string {
  return normalizePath(path).split('/').slice(1).join(separator);
}

/** Finds the method whose default address is a path. */
export function addressBook(
  { separator }: Manifest,
  methods: readonly MethodManifest[],
): FindMethod {
  const byPath = new Map(
    methods.map((method) => [`/${method.fullName.split(separator).join('/')}`, method]),
  );
  return (path) => byPath.get(path) ?? byPath.get(normalizePath(path));
}

export type FindMethod = (path: string) => MethodManifest | undefined;

export function splitUrl(url: string): [path: string, query: string] {
  const mark = url.indexOf('?');
  return mark < 0 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)];
}
