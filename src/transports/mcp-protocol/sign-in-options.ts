/** The option `signIn`. This file is light, so that a server can check it before the rest loads. */
import { checkKeys, throwDefinitionError } from '../../core/errors/declaring.js';
import type { ToolOptions } from './options.js';

/** Where an agent's host gets an OAuth token. The API's own middleware checks that token. */
export interface SignInOptions {
  /** The issuers of tokens, such as `https://auth.example.com`. */
  readonly authorizationServers: readonly string[];
  /** The scopes that a host asks for at first. */
  readonly scopes?: readonly string[] | undefined;
  /** The URL that hosts are given, such as `https://example.com/mcp`. By default, each request tells it. */
  readonly resource?: string | undefined;
}

export interface HttpToolOptions extends ToolOptions {
  /** Publishes the protected-resource metadata, and makes a refused token a 401 with its challenge. */
  readonly signIn?: SignInOptions | undefined;
}

/** The well-known path of RFC 9728. A resource's own path follows it. */
export const METADATA_PATH = '/.well-known/oauth-protected-resource';

/** A scope of RFC 6749 has no space, quote or backslash, so it is safe in a challenge. */
export const isScope = (value: unknown): value is string =>
  typeof value === 'string' && /^[!#-[\]-~]+$/.test(value);

const isPlainUrl = (value: unknown): boolean =>
  typeof value === 'string' && /^https?:\/\/[^\s"\\?#@]+$/.test(value) && URL.canParse(value);

export function checkSignIn(owner: string, { signIn }: HttpToolOptions): void {
  if (signIn === undefined) return;
  const where = `${owner}: signIn`;
  checkKeys(where, 'option', signIn, ['authorizationServers', 'scopes', 'resource']);
  const { authorizationServers: servers, scopes = [], resource } = signIn;
  if (!Array.isArray(servers) || servers.length === 0 || !servers.every(isPlainUrl))
    throwDefinitionError(
      where,
      "authorizationServers must list one or more URLs with no query, such as ['https://auth.example.com'].",
    );
  if (!Array.isArray(scopes) || !scopes.every(isScope))
    throwDefinitionError(
      where,
      "scopes must be a list of words with no space or quote, such as ['read', 'write'].",
    );
  if (resource !== undefined && !isPlainUrl(resource))
    throwDefinitionError(
      where,
      'resource must be a URL with no query, such as https://example.com/mcp.',
    );
}

/** The address of a resource's metadata, from the root of its server. */
export const metadataPathOf = (resourcePath: string): string =>
  METADATA_PATH + resourcePath.replace(/^\/$/, '');
