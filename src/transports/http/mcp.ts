/** Carries MCP over Streamable HTTP, at `POST /mcp`. */

import type { McpHttpHandler } from '@modelcontextprotocol/server';
import { messageOf } from '../../core/errors/thrown.js';
import { within } from '../../core/values/promises.js';
import { isObject, propertyOf } from '../../core/values/type-guards.js';
import type { Endpoint } from '../../endpoint/endpoint.types.js';
import type { Failure } from '../../endpoint/errors/problems.js';
import type { Problem } from '../../endpoint/wire-format.js';
import { parseMessages, refuseOverLimit } from '../json-rpc/answer.js';
import type { Carrier } from '../mcp-protocol/call.js';
import { loadSdk } from '../mcp-protocol/sdk.js';
import { serverFactory } from '../mcp-protocol/server.js';
import type { HttpToolOptions } from '../mcp-protocol/sign-in-options.js';
import type { Exchange, Reply } from './exchange.types.js';
import { corsOf } from './guards/cors.js';
import { refuseCrossSite } from './guards/csrf.js';
import { hostCheck } from './guards/host-check.js';
import { asksForToken, SignIn } from './mcp-sign-in.js';
import { limitsOf } from './options.js';
import { HEARTBEAT_MS } from './reply/heartbeats.js';
import { mcpReply, slowMcpReply, untilFirstEvent } from './reply/mcp-response.js';
import { jsonReply } from './reply/replies.js';
import { readJsonBytes } from './request/body.js';
import { type CallerOptions, HttpCaller, HttpInvocation } from './request/invocation.js';
import { acceptsEvents } from './stream-negotiation.js';

const SESSION = 'mcp-session-id';
/** What the SDK reads. A method gets its headers from the real request. */
const PROTOCOL_HEADERS = [
  'accept',
  'content-type',
  'mcp-protocol-version',
  'mcp-method',
  'mcp-name',
];

function carrierOf<TRequest>(
  exchange: Exchange<TRequest>,
  options: CallerOptions<TRequest>,
): Carrier {
  const http = new HttpInvocation(exchange, options, '', { format: 'json', params: {} });
  const { id, route, headers, serverLog, signal, dryRun, hostArguments } = http;
  return {
    ...{ id, route, headers, serverLog, signal, dryRun, hostArguments },
    context: () => http.context(),
    onFault: (error, call) => http.onFault(error, call),
  };
}

function sdkRequest(exchange: Exchange, signal: AbortSignal): Request {
  const headers = PROTOCOL_HEADERS.flatMap((name): [string, string][] => {
    const value = exchange.header(name);
    return value === undefined ? [] : [[name, value]];
  });
  return new Request('http://localhost/mcp', { method: 'POST', headers, signal });
}

/** The ids of the requests that some messages cancel. */
const cancelledIds = (messages: readonly unknown[]): unknown[] =>
  messages
    .filter((message) => propertyOf(message, 'method') === 'notifications/cancelled')
    .map((message) => propertyOf(propertyOf(message, 'params'), 'requestId'))
    .filter((id) => id !== undefined);

/** The SDK never answers a cancelled request, and would hold back the rest of its batch for ever. */
function withoutCancelled(batch: readonly unknown[]): unknown[] {
  const cancelled = new Set(cancelledIds(batch));
  return batch.filter((message) => !cancelled.has(propertyOf(message, 'id')));
}

export class McpOverHttp<TRequest> {
  readonly #signIn: SignIn | undefined;
  readonly #options: CallerOptions<TRequest>;
  readonly #endpoint: Endpoint;
  readonly #handler: McpHttpHandler;
  readonly #carriers: WeakMap<Request, () => Carrier>;
  /**
   * A client of 2025 cancels in a request of its own, by an id that other clients use too. So each
   * is given a random session id. Only its calls in flight are kept under that.
   */
  readonly #cancellable = new Map<string, AbortController>();

  private constructor(
    options: CallerOptions<TRequest>,
    endpoint: Endpoint,
    handler: McpHttpHandler,
    carriers: WeakMap<Request, () => Carrier>,
    signIn: SignIn | undefined,
  ) {
    this.#signIn = signIn;
    this.#options = options;
    this.#endpoint = endpoint;
    this.#handler = handler;
    this.#carriers = carriers;
  }

  /** `base` is the base path of a server. A handler for MCP alone has none. */
  static async load<TRequest>(
    endpoint: Endpoint,
    options: CallerOptions<TRequest>,
    tools: HttpToolOptions,
    base: string | undefined,
  ): Promise<McpOverHttp<TRequest>> {
    const sdk = await loadSdk();
    const makeServer = serverFactory(sdk, endpoint, tools);
    const carriers = new WeakMap<Request, () => Carrier>();
    const handler = sdk.createMcpHandler(
      ({ requestInfo }) => {
        const carrier = requestInfo && carriers.get(requestInfo);
        if (!carrier) throw new Error('The MCP SDK asked for a server without its request');
        return makeServer(carrier);
      },
      { keepAliveMs: HEARTBEAT_MS },
    );
    const signIn = tools.signIn && new SignIn(tools.signIn, endpoint.outline.name, base);
    return new McpOverHttp(options, endpoint, handler, carriers, signIn);
  }

  /** MCP demands a check of every Origin, against both CSRF and DNS rebinding. */
  #checkOrigin(exchange: Exchange): void {
    const { cors, hosts = [] } = this.#options;
    const origins = corsOf(cors)?.origins ?? [];
    refuseCrossSite(exchange, origins);
    const origin = exchange.header('origin');
    // After DNS rebinding, a page is of the same origin. A Fetch handler cannot tell that it is on loopback.
    if (origin !== undefined && !origins.includes(origin) && !origins.includes('*'))
      hostCheck(hosts)(exchange);
  }

  /** Answers a request that `guardDocs` has refused with a challenge, or throws if none would help. */
  refuse(error: unknown, exchange: Exchange<TRequest>): Reply {
    const failure = this.#endpoint.explain(error, new HttpCaller(exchange, this.#options));
    if (!this.#signIn || !asksForToken(failure.problem)) throw failure;
    return this.#signIn.challenge(failure.problem, exchange);
  }

  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    this.#checkOrigin(exchange);
    const limits = limitsOf(this.#options);
    const bytes = await readJsonBytes(exchange, limits);
    let message: unknown;
    try {
      message = parseMessages(bytes);
    } catch (cause) {
      const error = { code: -32700, message: messageOf(cause) };
      return jsonReply(JSON.stringify({ jsonrpc: '2.0', id: null, error }), 400);
    }
    if (Array.isArray(message)) refuseOverLimit(message, limits.batch);
    return this.#pass(message, exchange);
  }

  async #pass(message: unknown, exchange: Exchange<TRequest>): Promise<Reply> {
    const method = propertyOf(message, 'method');
    const session = exchange.header(SESSION);
    const keyOf = (id: unknown): string => `${session} ${typeof id} ${isObject(id) || id}`;
    for (const id of session ? cancelledIds([message].flat()) : [])
      this.#cancellable.get(keyOf(id))?.abort();

    const controller = new AbortController();
    const key = session && method === 'tools/call' && keyOf(propertyOf(message, 'id'));
    if (key) this.#cancellable.set(key, controller);
    const hangUp = (): void => controller.abort();
    exchange.signal.addEventListener('abort', hangUp);
    // A subscription is no call, and has no end of its own, so a shutdown ends it as it does a stream.
    const isListening = method === 'subscriptions/listen';
    let slot = isListening
      ? this.#endpoint.shutdown.enter({ isStream: true, interrupt: hangUp })
      : undefined;
    const request = sdkRequest(exchange, controller.signal);
    // A batch gets no challenge, since its client would send again the calls that have succeeded.
    const signIn = method === 'tools/call' ? this.#signIn : undefined;
    let refused: Problem | undefined;
    const onFailure = ({ problem }: Failure): void => {
      if (asksForToken(problem)) refused = problem;
    };
    this.#carriers.set(request, () => ({ ...carrierOf(exchange, this.#options), onFailure }));
    const finish = (): void => {
      this.#carriers.delete(request); // until here, or its signal could be garbage collected
      if (key) this.#cancellable.delete(key);
      if (slot !== undefined) this.#endpoint.shutdown.leave(slot);
      slot = undefined;
    };

    const parsedBody = Array.isArray(message) ? withoutCancelled(message) : message;
    const started = this.#handler.fetch(request, { parsedBody });
    const responding = (signIn ? started.then(untilFirstEvent) : started).catch((error) => {
      finish();
      throw error;
    });
    const response = await (acceptsEvents(exchange)
      ? within(HEARTBEAT_MS, responding)
      : responding);
    if (exchange.signal.aborted) hangUp();
    if (!response) return slowMcpReply(responding, finish, hangUp);
    const reply = await mcpReply(response, finish);
    if (signIn && refused) {
      if (typeof reply.body === 'object') await reply.body.return(undefined);
      return signIn.challenge(refused, exchange);
    }
    if (method === 'initialize' && response.ok) reply.headers[SESSION] = crypto.randomUUID();
    return reply;
  }
}
