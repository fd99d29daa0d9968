/** OpenAPI security schemes: how a caller authenticates. */

import { checkKeys, throwDefinitionError } from '../errors/declaring.js';
import { isHash } from '../values/type-guards.js';
import { HTTP_TOKEN } from './names.js';

export interface OAuthFlow {
  readonly authorizationUrl?: string;
  readonly tokenUrl?: string;
  readonly refreshUrl?: string;
  /** The description of each scope. */
  readonly scopes: Readonly<Record<string, string>>;
}

type Flow = 'implicit' | 'password' | 'clientCredentials' | 'authorizationCode';

/** A [Security Scheme Object](https://spec.openapis.org/oas/v3.1.0#security-scheme-object) of OpenAPI 3.1. */
export type SecurityScheme = { readonly description?: string } & (
  | { readonly type: 'http'; readonly scheme: string; readonly bearerFormat?: string }
  | { readonly type: 'apiKey'; readonly in: 'header' | 'cookie' | 'query'; readonly name: string }
  | { readonly type: 'oauth2'; readonly flows: { readonly [_ in Flow]?: OAuthFlow } }
  | { readonly type: 'openIdConnect'; readonly openIdConnectUrl: string }
  | { readonly type: 'mutualTLS' }
);

type Field = readonly [test: (value: unknown) => boolean, expected: string];

/** It may be written into a header, so it is an HTTP token. */
const isToken = (value: unknown): boolean => typeof value === 'string' && HTTP_TOKEN.test(value);
const isOptionalText = (value: unknown): boolean =>
  value === undefined || typeof value === 'string';

const FIELDS: ReadonlyMap<unknown, Readonly<Record<string, Field>>> = new Map(
  Object.entries<Record<string, Field>>({
    http: {
      scheme: [isToken, "one word, such as 'bearer' or 'basic'"],
      bearerFormat: [isOptionalText, 'a string'],
    },
    apiKey: {
      in: [
        (place) => ['header', 'cookie', 'query'].includes(String(place)),
        "'header', 'cookie' or 'query'",
      ],
      name: [isToken, "one word, such as 'X-Api-Key'"],
    },
    oauth2: { flows: [isHash, 'an object of OAuth flows'] },
    openIdConnect: { openIdConnectUrl: [(url) => typeof url === 'string', 'a URL'] },
    mutualTLS: {},
  }),
);

export function checkSecurity(security: unknown): void {
  if (!isHash(security))
    throwDefinitionError(
      'middleware()',
      'security must be an object of security schemes, by name.',
    );
  for (const [name, scheme] of Object.entries(security)) {
    const where = `Security scheme ${name}`;
    if (name === 'optional' && !isHash(scheme))
      throwDefinitionError('middleware()', 'optional goes beside security, not inside it.');
    if (!/^[\w.-]+$/.test(name) || name === '__proto__')
      throwDefinitionError(where, 'its name may have only letters, digits, _, . and -.');
    const own = isHash(scheme) ? FIELDS.get(scheme.type) : undefined;
    if (!isHash(scheme) || !own)
      throwDefinitionError(where, `its type must be one of ${[...FIELDS.keys()].join(', ')}.`);
    const fields: Record<string, Field> = { ...own, description: [isOptionalText, 'a string'] };
    const extensions = Object.keys(scheme).filter((key) => key.startsWith('x-'));
    checkKeys(where, 'key', scheme, ['type', ...Object.keys(fields), ...extensions]);
    for (const [key, [test, expected]] of Object.entries(fields))
      if (!test(scheme[key])) throwDefinitionError(where, `${key} must be ${expected}.`);
  }
}
