/** Which requests get the page of a single-page app, in place of a 404. */

import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest } from '../../../manifest/manifest.types.js';
import type { Exchange } from '../exchange.types.js';
import { isOwnClient } from '../method-headers.js';
import { basePathOf, type HttpOptions } from '../options.js';
import { normalizeSegment } from '../request/paths.js';

/** A dotfile, or a page of the server such as `/openapi.json`, which may be turned off. */
const HIDDEN = /\/(\.|%2e)|^\/\w+\.json$/i;

/** A script asks for any type, and a browser that navigates names HTML. */
export const isNavigation = (exchange: Exchange): boolean =>
  !isOwnClient(exchange) && /\btext\/html\b/i.test(exchange.header('accept') ?? '');

/** An API that shares the root with the app keeps every path that starts as one of its own does. */
export function appPaths(api: Manifest, options: HttpOptions<never>): (path: string) => boolean {
  const starts = new Set(
    (basePathOf(options) ? [] : allMethods(api)).flatMap(({ fullName, routes = [] }) => [
      ...(options.defaultAddresses === false ? [] : [fullName.split(api.separator)[0]]),
      ...routes.map(({ path }) => path.split('/')[1]),
    ]),
  );
  return (path) => !HIDDEN.test(path) && !starts.has(normalizeSegment(path.split('/')[1] ?? ''));
}
