/** What an API's security schemes mean for requests and replies. */

import type { SecurityScheme } from '../../../core/declare/security.js';
import type { Manifest, MethodManifest } from '../../../manifest/manifest.types.js';
import { ownValue } from '../../../manifest/schema-reading.js';
import type { Exchange } from '../exchange.types.js';

/** HTTP has no scheme for API keys, so such a challenge goes by the name that the API gives it. */
function challengeOf(name: string, scheme: SecurityScheme, realm: string): string[] {
  if (scheme.type === 'mutualTLS') return [];
  if (scheme.type === 'apiKey') return [name];
  if (scheme.type !== 'http') return ['Bearer'];
  const word = scheme.scheme.replace(/^./, (first) => first.toUpperCase());
  return [/^basic$/i.test(word) ? `Basic realm="${realm}", charset="UTF-8"` : word];
}

export class Credentials {
  /** The keys of a query that carry an API key. */
  readonly queryKeys: readonly string[];
  readonly #headers: readonly string[];
  readonly #schemes: Readonly<Record<string, SecurityScheme>>;
  readonly #realm: string;
  readonly #challenges = new Map<MethodManifest | undefined, string>();

  constructor({ name, securitySchemes = {} }: Manifest) {
    const keysIn = (place: string): string[] =>
      Object.values(securitySchemes).flatMap((scheme) =>
        scheme.type === 'apiKey' && scheme.in === place ? [scheme.name] : [],
      );
    const own = keysIn('header').map((header) => header.toLowerCase());
    this.queryKeys = keysIn('query');
    this.#headers = [...new Set(['cookie', 'authorization', ...own])];
    this.#schemes = securitySchemes;
    this.#realm = name.replace(/[^ !#-[\]-~]/g, '');
  }

  areIn(exchange: Exchange): boolean {
    for (const name of this.#headers) if (exchange.header(name) !== undefined) return true;
    return this.queryKeys.some((key) => exchange.url.includes(`${key}=`));
  }

  /** The `WWW-Authenticate` of a 401: the method's schemes, or else the API's. It may be empty. */
  challenge(method: MethodManifest | undefined): string {
    let challenge = this.#challenges.get(method);
    if (challenge === undefined) {
      const names =
        method?.security?.flatMap(({ schemes }) => schemes) ?? Object.keys(this.#schemes);
      const each = names.flatMap((name) => {
        const scheme = ownValue(this.#schemes, name);
        return scheme ? challengeOf(name, scheme, this.#realm) : [];
      });
      challenge = [...new Set(each)].join(', ');
      this.#challenges.set(method, challenge);
    }
    return challenge;
  }
}
