import { BadRequest } from '../../core/errors/errors.js';
import type { ParamManifest } from '../../manifest/manifest.types.js';

/** The error for a parameter that has a place of its own on a route, and was sent in another. */
export function misplaced({ name, header, cookie, query }: ParamManifest): BadRequest {
  if (header) return new BadRequest(`Send parameter ${name} only in the header ${header}`);
  if (cookie) return new BadRequest(`Send parameter ${name} only in the cookie ${cookie}`);
  if (query) return new BadRequest(`Send parameter ${name} only in the query`);
  return new BadRequest(`Send parameter ${name} only as the whole body`);
}
