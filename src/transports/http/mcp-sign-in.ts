/** MCP's part of an OAuth resource server: its metadata (RFC 9728) and its challenges (RFC 6750). */

import { propertyOf } from '../../core/values/type-guards.js';
import { MCP_PATH, type Problem } from '../../endpoint/wire-format.js';
import {
  isScope,
  METADATA_PATH,
  metadataPathOf,
  type SignInOptions,
} from '../mcp-protocol/sign-in-options.js';
import type { Exchange, Reply } from './exchange.types.js';
import { jsonReply, problemReply } from './reply/replies.js';
import { splitUrl } from './request/paths.js';
import { mountPath, publicOrigin } from './request/public-url.js';

/** Any other 403 is an answer for the model, since a new token would not change it. */
const lacksScope = ({ status, code }: Problem): boolean =>
  status === 403 && code === 'InsufficientScope';

/** Whether a new token may be the remedy. */
export const asksForToken = (problem: Problem): boolean =>
  problem.status === 401 || lacksScope(problem);

export class SignIn {
  readonly #options: SignInOptions;
  readonly #name: string;
  readonly #base: string | undefined;

  /** `base` is a server's base path. A handler for MCP alone has none, and answers at any path. */
  constructor(options: SignInOptions, name: string, base: string | undefined) {
    this.#options = options;
    this.#name = name;
    this.#base = base;
  }

  #resource(exchange: Exchange): string {
    if (this.#options.resource) return this.#options.resource;
    const [asked] = splitUrl(exchange.url);
    const path =
      this.#base === undefined
        ? asked.replace(METADATA_PATH, '')
        : mountPath(exchange) + this.#base + MCP_PATH;
    return publicOrigin(exchange) + path;
  }

  /** A server's is beside its `/mcp`, since a host or a proxy may pass on nothing outside the base path. */
  #metadataUrl(exchange: Exchange): string {
    const { origin, pathname } = new URL(this.#resource(exchange));
    return this.#base !== undefined && pathname.endsWith(MCP_PATH)
      ? origin + pathname.slice(0, -MCP_PATH.length) + metadataPathOf(MCP_PATH)
      : origin + metadataPathOf(pathname);
  }

  metadata(exchange: Exchange): Reply {
    const { authorizationServers, scopes } = this.#options;
    const reply = jsonReply(
      JSON.stringify({
        resource: this.#resource(exchange),
        resource_name: this.#name,
        authorization_servers: authorizationServers,
        scopes_supported: scopes?.length ? scopes : undefined,
        bearer_methods_supported: ['header'],
      }),
    );
    reply.headers['cache-control'] = 'no-store'; // one caller's forged host must reach no other
    return reply;
  }

  /** The reply for a problem that `asksForToken`. */
  challenge(problem: Problem, exchange: Exchange): Reply {
    const hasToken = /^bearer\s/i.test(exchange.header('authorization') ?? '');
    const needed = lacksScope(problem) ? propertyOf(problem.data, 'scopes') : undefined;
    // Some clients ask for just what the challenge names, and would lose the scopes that they had.
    const scopes = new Set([...(this.#options.scopes ?? []), ...[needed].flat().filter(isScope)]);
    const fields = Object.entries({
      error: lacksScope(problem) ? 'insufficient_scope' : hasToken && 'invalid_token',
      scope: [...scopes].join(' '),
      resource_metadata: this.#metadataUrl(exchange),
    }).flatMap(([name, value]) => (value ? `${name}="${value}"` : []));
    const reply = problemReply(problem);
    reply.headers['www-authenticate'] = `Bearer ${fields.join(', ')}`;
    return reply;
  }
}
