import type { AnyApi, ContextOf, SelfContained } from '../../core/api/api.types.js';
import { endpointOf } from '../../endpoint/endpoint.js';
import { localBackend } from '../../endpoint/local.js';
import { Calls } from '../http/calls.js';
import type { Exchange, Reply } from '../http/exchange.types.js';
import { type Handler, toHandler } from '../http/fetch/handler.js';
import { addCors, corsOf, preflightReply } from '../http/guards/cors.js';
import { Credentials } from '../http/guards/credentials.js';
import { hostCheck } from '../http/guards/host-check.js';
import { SignIn } from '../http/mcp-sign-in.js';
import { checkOptions, type HttpOptions, limitsOf, type OptionsArgument } from '../http/options.js';
import { mcpPage, READ_VERBS } from '../http/pages/pages.js';
import { refusal } from '../http/refusals.js';
import { addRequestId } from '../http/request/id.js';
import { checkToolOptions, TOOL_OPTIONS } from '../mcp-protocol/options.js';
import {
  checkSignIn,
  type HttpToolOptions,
  METADATA_PATH,
} from '../mcp-protocol/sign-in-options.js';

const HTTP_KEYS = [
  'context',
  'onError',
  'log',
  'requestId',
  'guardDocs',
  'cors',
  'hosts',
  'allowFilesystem',
  'limits',
  'closeTimeout',
] as const;

export interface McpHandlerOptions
  extends HttpToolOptions,
    Pick<HttpOptions<Request>, (typeof HTTP_KEYS)[number]> {}

/** An API as a Fetch handler that answers MCP, and nothing else, at whichever path it is mounted. */
export function createMcpHandler<TApi extends AnyApi>(api: SelfContained<TApi>): Handler;
/**
 * An API as a Fetch handler that answers MCP, and nothing else, at whichever path it is mounted.
 *
 * @example
 * const handler = createMcpHandler(api, { readonly: true });
 * app.all('/mcp', (c) => handler(c.req.raw));
 */
export function createMcpHandler<TApi extends AnyApi>(
  api: TApi,
  ...options: OptionsArgument<McpHandlerOptions, Request, ContextOf<TApi>>
): Handler;
export function createMcpHandler(api: AnyApi, options: McpHandlerOptions = {}): Handler {
  checkOptions('createMcpHandler', options, [...HTTP_KEYS, ...TOOL_OPTIONS, 'signIn']);
  checkSignIn('createMcpHandler', options);
  checkToolOptions('createMcpHandler', options);
  const { only, readonly, internal, allowFilesystem, closeTimeout } = options;
  const policy = {
    only,
    readonly,
    internal,
    allowFilesystem,
    closeTimeout,
    maxNesting: limitsOf(options).nesting,
  };
  const endpoint = endpointOf(localBackend(api), { ...policy, transport: 'mcp' });
  const calls = new Calls(endpoint, options);
  const page = mcpPage(calls, endpoint, options);
  const signIn = options.signIn && new SignIn(options.signIn, endpoint.outline.name, undefined);
  const cors = corsOf(options.cors);
  const credentials = new Credentials(endpoint.outline);
  const checkHost = hostCheck(options.hosts);

  async function dispatch(exchange: Exchange<Request>): Promise<Reply> {
    checkHost(exchange);
    if (exchange.method === 'POST') return page.answer(exchange);
    const isMetadata = signIn && exchange.url.startsWith(METADATA_PATH);
    if (isMetadata && READ_VERBS.includes(exchange.method)) return signIn.metadata(exchange);
    const preflight =
      exchange.method === 'OPTIONS' && cors && preflightReply(exchange, cors, page.verbs);
    if (preflight) return preflight;
    const error = refusal('MethodNotAllowed', 'This path takes only POST');
    const reply = calls.errorReply(error, exchange, undefined);
    reply.headers.allow = 'POST';
    return reply;
  }

  return toHandler({
    async answer(exchange) {
      const reply = await dispatch(exchange).catch((error) =>
        calls.errorReply(error, exchange, undefined),
      );
      const challenge = reply.status === 401 && credentials.challenge(undefined);
      if (challenge) reply.headers['www-authenticate'] ??= challenge;
      if (options.requestId) addRequestId(reply, exchange);
      if (cors) addCors(reply, exchange, cors);
      return reply;
    },
    close: () => endpoint.close(),
  });
}
