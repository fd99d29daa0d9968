/** Routes and security schemes in plain words. */
import type { SecurityScheme } from '../../core/declare/security.js';
import type { RouteManifest } from '../../manifest/manifest.types.js';

/** A route as it is declared, such as `GET /articles/{slug}`. */
export const routeName = ({ verb, path }: RouteManifest): string => `${verb} ${path}`;

const PLACES = { header: 'header', cookie: 'cookie', query: 'query parameter' } as const;

/** What a caller sends, such as `a bearer token (JWT) in the Authorization header`. */
export function schemeFacts(scheme: SecurityScheme): string {
  switch (scheme.type) {
    case 'http': {
      if (scheme.scheme.toLowerCase() !== 'bearer')
        return `${scheme.scheme} credentials in the Authorization header`;
      const format = scheme.bearerFormat ? ` (${scheme.bearerFormat})` : '';
      return `a bearer token${format} in the Authorization header`;
    }
    case 'apiKey':
      return `a key in the ${scheme.name} ${PLACES[scheme.in]}`;
    case 'oauth2':
      return 'an OAuth 2.0 access token';
    case 'openIdConnect':
      return `an OpenID Connect token, from ${scheme.openIdConnectUrl}`;
    case 'mutualTLS':
      return 'a TLS client certificate';
  }
}
