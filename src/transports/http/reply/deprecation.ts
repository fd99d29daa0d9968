import type { MethodManifest } from '../../../manifest/manifest.types.js';
import type { Reply } from '../exchange.types.js';

/**
 * `Deprecation` (RFC 9745) and `Sunset` (RFC 8594). Each can hold only a date, so a method that
 * gives none gets neither.
 */
export function addDeprecation({ headers }: Reply, method: MethodManifest): void {
  const { deprecatedSince, sunset } = method;
  if (deprecatedSince) headers.deprecation = `@${Date.parse(deprecatedSince) / 1000}`;
  if (sunset) headers.sunset = new Date(sunset).toUTCString();
}
