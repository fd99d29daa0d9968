/** Routes and security schemes in plain words. */

import type { SecurityScheme } from '../../core/declare/security.js';
import type { RouteManifest } from '../../manifest/manifest.types.js';
import { say } from '../../text/language/say.js';

/** A route as it is declared, such as `GET /articles/{slug}`. */
export const routeName = ({ verb, path }: RouteManifest): string => `${verb} ${path}`;

const KEYS = {
  header: 'a key in the {0} header',
  cookie: 'a key in the {0} cookie',
  query: 'a key in the {0} query parameter',
} as const;

/** What a caller sends, such as `a bearer token (JWT) in the Authorization header`. */
export function schemeFacts(scheme: SecurityScheme): string {
  switch (scheme.type) {
    case 'http': {
      if (scheme.scheme.toLowerCase() !== 'bearer')
        return say('{0} credentials in the Authorization header', scheme.scheme);
      const format = scheme.bearerFormat ? ` (${scheme.bearerFormat})` : '';
      return say('a bearer token{0} in the Authorization header', format);
    }
    case 'apiKey':
      return say(KEYS[scheme.in], scheme.name);
    case 'oauth2':
      return say('an OAuth 2.0 access token');
    case 'openIdConnect':
      return say('an OpenID Connect token, from {0}', scheme.openIdConnectUrl);
    case 'mutualTLS':
      return say('a TLS client certificate');
  }
}
