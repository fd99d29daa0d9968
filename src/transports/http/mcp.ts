/** Carries MCP over Streamable HTTP, at `POST /mcp`. */

import type { McpHttpHandler } from '@modelcontextprotocol/server';
import { messageOf, propertyOf } from '../../core/errors/thrown.js';
import { isObject } from '../../core/values/type-guards.js';
import type { Endpoint } from '../../endpoint/endpoint.types.js';
import { parseMessages, refuseOverLimit } from '../json-rpc/answer.js';
import type { Carrier } from '../mcp-protocol/call.js';
import type { ToolOptions } from '../mcp-protocol/options.js';
import { loadSdk } from '../mcp-protocol/sdk.js';
import { type Connection, serverFactory } from '../mcp-protocol/server.js';
import { readJsonBytes } from './body.js';
import { corsOf } from './cors.js';
import { refuseCrossSite } from './csrf.js';
import type { Exchange, Reply } from './exchange.types.js';
import { EVENTS } from './framing.js';
import { hostCheck } from './host-check.js';
import { type CallerOptions, HttpInvocation } from './invocation.js';
import { limitsOf } from './options.js';
import { problemFor, shuttingDown } from './refusals.js';
import { jsonReply } from './replies.js';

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
  const { headers, log, signal, dryRun, hostArguments } = http;
  return {
    ...{ headers, log, signal, dryRun, hostArguments },
    context: () => http.context(),
    onFault: (error) => http.onFault(error),
    problemOf: (failure) => problemFor(failure, exchange),
  };
}

function sdkRequest(exchange: Exchange, signal: AbortSignal): Request {
  const headers = PROTOCOL_HEADERS.flatMap((name): [string, string][] => {
    const value = exchange.header(name);
    return value === undefined ? [] : [[name, value]];
  });
  return new Request('http://localhost/mcp', { method: 'POST', headers, signal });
}

async function* piecesOf(
  body: ReadableStream<Uint8Array>,
  finish: () => Promise<void>,
): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    await reader.cancel().catch(() => {});
    await finish();
  }
}

export class McpOverHttp<TRequest> {
  readonly #options: CallerOptions<TRequest>;
  readonly #handler: McpHttpHandler;
  readonly #connections: WeakMap<Request, Connection>;
  /**
   * A client of 2025 cancels in a request of its own, by an id that other clients use too. So each
   * is given a random session id. Only its calls in flight are kept under that.
   */
  readonly #cancellable = new Map<string, AbortController>();

  private constructor(
    options: CallerOptions<TRequest>,
    handler: McpHttpHandler,
    connections: WeakMap<Request, Connection>,
  ) {
    this.#options = options;
    this.#handler = handler;
    this.#connections = connections;
  }

  static async load<TRequest>(
    endpoint: Endpoint,
    options: CallerOptions<TRequest>,
    tools: ToolOptions,
  ): Promise<McpOverHttp<TRequest>> {
    const sdk = await loadSdk();
    const makeServer = serverFactory(sdk, endpoint, tools);
    const connections = new WeakMap<Request, Connection>();
    const handler = sdk.createMcpHandler(({ requestInfo }) => {
      const connection = requestInfo && connections.get(requestInfo);
      if (!connection) throw new Error('The MCP SDK asked for a server without its request');
      return makeServer(connection);
    });
    return new McpOverHttp(options, handler, connections);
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

  async answer(exchange: Exchange<TRequest>): Promise<Reply> {
    this.#checkOrigin(exchange);
    const limits = limitsOf(this.#options);
    const bytes = await readJsonBytes(exchange, limits);
    if (exchange.isInterrupted) throw shuttingDown();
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
    if (session && method === 'notifications/cancelled')
      this.#cancellable.get(keyOf(propertyOf(propertyOf(message, 'params'), 'requestId')))?.abort();
    // It has no end, so a shutdown must not wait for it as for a call.
    if (method === 'subscriptions/listen') exchange.framing = EVENTS;

    const controller = new AbortController();
    const running = new Set<Promise<unknown>>();
    const key = session && method === 'tools/call' && keyOf(propertyOf(message, 'id'));
    if (key) this.#cancellable.set(key, controller);
    // A call that a shutdown has interrupted still sends its answer.
    const hangUp = (): void => {
      if (!exchange.isInterrupted || running.size === 0) controller.abort();
    };
    exchange.signal.addEventListener('abort', hangUp);
    const request = sdkRequest(exchange, controller.signal);
    this.#connections.set(request, { running, carrier: () => carrierOf(exchange, this.#options) });
    // A graceful shutdown waits for the request, so that must last until the rollback is over.
    const finish = async (): Promise<void> => {
      await Promise.allSettled(running);
      this.#connections.delete(request); // until here, or its signal could be garbage collected
      if (key) this.#cancellable.delete(key);
    };

    const response = await this.#handler.fetch(request, { parsedBody: message });
    if (exchange.signal.aborted) hangUp();
    const { status, body } = response;
    const { connection: _, ...headers } = Object.fromEntries(response.headers);
    if (method === 'initialize' && response.ok) headers[SESSION] = crypto.randomUUID();
    if (body && headers['content-type']?.startsWith(EVENTS.type))
      return { status, headers, body: piecesOf(body, finish) };
    await finish();
    return { status, headers, body: await response.text() };
  }
}
