/** CORS: which origins' pages may call, and what they may read. */

import { REQUEST_ID } from '../../../core/call/request-id.js';
import { HTTP_TOKEN } from '../../../core/declare/names.js';
import { checkKeys, checkType, throwDefinitionError } from '../../../core/errors/declaring.js';
import { isHash } from '../../../core/values/type-guards.js';
import { BYTES_KIND, EVENT_ID, EXIT_CODE, IDS } from '../../../endpoint/wire-format.js';
import type { Exchange, Reply } from '../exchange.types.js';
import { mergeNames } from '../method-headers.js';

export interface Cors {
  /** Such as `https://app.example.com`, or `*`. */
  readonly origins: readonly string[];
  /** Lets those pages send cookies. It cannot go with `*`. */
  readonly credentials?: boolean;
  /** The response headers that those pages may read, besides mcbain's own. */
  readonly expose?: readonly string[];
}

const EXPOSED = 'access-control-expose-headers';
/** A page may read each of these that a reply has. */
const READABLE = [
  BYTES_KIND,
  IDS,
  EVENT_ID,
  'content-disposition',
  'www-authenticate',
  'mcp-session-id',
  REQUEST_ID,
  'deprecation',
  'sunset',
  'retry-after',
  'ratelimit',
  'ratelimit-policy',
];

export function checkList(where: string, name: string, list: unknown): asserts list is string[] {
  if (!Array.isArray(list) || list.some((item) => typeof item !== 'string'))
    throwDefinitionError(where, `${name} must be a list of strings.`);
}

export function checkCors(where: string, cors: unknown): void {
  if (isHash(cors)) checkKeys(`${where}: cors`, 'key', cors, ['origins', 'credentials', 'expose']);
  const { origins, credentials = false, expose = [] } = isHash(cors) ? cors : { origins: cors };
  checkList(where, isHash(cors) ? 'cors.origins' : 'cors', origins);
  checkList(where, 'cors.expose', expose);
  checkType(where, 'cors.credentials', credentials, 'boolean');
  const odd = origins.find((origin) => !/^(\*|[a-z][\w+.-]*:\/\/[^/*A-Z]+)$/.test(origin));
  if (odd !== undefined)
    throwDefinitionError(
      where,
      `${odd} is no origin. Write it like https://app.example.com, with no path.`,
    );
  if (credentials && origins.includes('*'))
    throwDefinitionError(
      where,
      "cors.credentials with * would let any site act as your users. List your pages' origins.",
    );
  const oddName = expose.find((name) => !HTTP_TOKEN.test(name));
  if (oddName !== undefined)
    throwDefinitionError(
      where,
      `${JSON.stringify(oddName)} in cors.expose is not a header's name.`,
    );
}

export function corsOf(given: Cors | readonly string[] | undefined): Cors | undefined {
  return given && ('origins' in given ? given : { origins: given });
}

function allowedOrigin(exchange: Exchange, { origins }: Cors): string | undefined {
  return origins.find((origin) => origin === '*' || origin === exchange.header('origin'));
}

/** `verbs` are those that the path takes. Returns undefined for what is no allowed preflight. */
export function preflightReply(
  exchange: Exchange,
  cors: Cors,
  verbs: readonly string[],
): Reply | undefined {
  if (!exchange.header('access-control-request-method') || !allowedOrigin(exchange, cors))
    return undefined;
  const headers = {
    // With GET and POST always allowed, a page can read the 404 or the 405 of a wrong path.
    'access-control-allow-methods': mergeNames(
      'GET, POST',
      ...verbs.filter((verb) => verb !== 'HEAD'),
    ),
    'access-control-allow-headers': exchange.header('access-control-request-headers') ?? '',
    'access-control-max-age': 600,
  };
  return { status: 204, headers, body: undefined };
}

export function addCors({ headers }: Reply, exchange: Exchange, cors: Cors): void {
  const origin = allowedOrigin(exchange, cors);
  headers.vary = headers.vary === undefined ? 'origin' : mergeNames(headers.vary, 'origin');
  if (!origin) return;
  headers['access-control-allow-origin'] = origin;
  if (cors.credentials) headers['access-control-allow-credentials'] = 'true';
  const sent = READABLE.filter((name) => name in headers);
  headers[EXPOSED] = mergeNames(EXIT_CODE, 'allow', sent, cors.expose, headers[EXPOSED]);
}
