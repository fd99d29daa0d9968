import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AnyApi, ContextOf, SelfContained } from '../../../core/api/api.types.js';
import { throwDefinitionError } from '../../../core/errors/declaring.js';
import type { Backend } from '../../../endpoint/endpoint.types.js';
import { printError } from '../../../endpoint/errors/reporting.js';
import { localBackend } from '../../../endpoint/local.js';
import { closeOnSignals } from '../../../endpoint/shutdown.js';
import type { SocketOptions } from '../../socket/index.js';
import type { OptionsArgument, SetupOf } from '../options.js';
import { basePathOf, checkOptions, HTTP_OPTIONS, type HttpOptions, limitsOf } from '../options.js';
import { type Host, Service } from '../service.js';
import { limitArrival, streamsBodies } from './arrival.js';
import { Connections } from './connections.js';
import { NodeExchange } from './exchange.js';
import { requestHandler } from './handle.js';
import { isLoopback } from './listener.js';
import { nodePlatform } from './platform.js';

export interface ServeOptions<TSetup = unknown>
  extends Omit<HttpOptions<IncomingMessage, TSetup>, 'rethrow'> {
  /** The default is 3000, and 0 picks a free one. */
  readonly port?: number | undefined;
  /** The default is 127.0.0.1. */
  readonly host?: string | undefined;
  /** The path of a Unix socket, in place of a port. Only its owner can use it. */
  readonly socket?: string | undefined;
  /** Each closes the server, and then ends the process. The default is `['SIGTERM']`. */
  readonly signals?: readonly NodeJS.Signals[];
  /** The milliseconds for which a closing server fails its health check but still takes connections. The default is 0. */
  readonly closeDelay?: number | undefined;
  /** The milliseconds that an idle connection stays open. Set it above your load balancer's. The default is 72,000. */
  readonly keepAliveTimeout?: number | undefined;
  /** Also takes calls over a WebSocket at `/ws`, from `createSocketClient`. It needs the package `ws`. */
  readonly websocket?: boolean | SocketOptions | undefined;
}

export interface Server {
  /** Such as `http://127.0.0.1:3000`, or `unix:/run/api.sock`. */
  readonly url: string;
  /** Graceful shutdown: takes no more connections, waits for the calls in flight, and closes what `setup` opened. */
  close(): Promise<void>;
}

/** Longer than the minute of most proxies, so that the proxy is the one to close a connection. */
const KEEP_ALIVE_MS = 72_000;
/** Node adds a second to the keep-alive timeout, and a timer overflows at 2^31. */
export const MAX_MS = 2_000_000_000;

/** Serves an API over HTTP. It runs the API's `setup` before it listens. */
export function serve<TApi extends AnyApi>(api: SelfContained<TApi>): Promise<Server>;
/**
 * Serves an API over HTTP. It runs the API's `setup` before it listens.
 *
 * @example
 * const { url, close } = await serve(api, { port: 3000 }); // POST /math/add
 */
export function serve<TApi extends AnyApi>(
  api: TApi,
  ...options: OptionsArgument<ServeOptions<SetupOf<TApi>>, IncomingMessage, ContextOf<TApi>>
): Promise<Server>;
export async function serve(api: AnyApi, options: ServeOptions = {}): Promise<Server> {
  const { url, close } = await startServer(localBackend(api), options);
  return { url, close: () => close().then(() => {}) };
}

/** Like `serve`, but `close` resolves to the number of calls that it had to cut off. */
export async function startServer(
  backend: Backend,
  options: ServeOptions,
  command?: Host,
): Promise<{ url: string; close(): Promise<number> }> {
  checkOptions('serve', options, [
    ...HTTP_OPTIONS.filter((name) => name !== 'rethrow'), // no host is there to catch
    'port',
    'host',
    'socket',
    'signals',
    'closeDelay',
    'keepAliveTimeout',
    'websocket',
  ]);
  const {
    port = 3000,
    host = '127.0.0.1',
    socket,
    signals = ['SIGTERM'],
    closeDelay = 0,
    keepAliveTimeout = KEEP_ALIVE_MS,
    websocket = false,
  } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throwDefinitionError('serve', 'port must be a whole number from 0 to 65535.');
  for (const [name, ms] of Object.entries({ closeDelay, keepAliveTimeout }))
    if (!Number.isInteger(ms) || ms < 0 || ms > MAX_MS)
      throwDefinitionError(
        'serve',
        `${name} must be a whole number of milliseconds, from 0 to ${MAX_MS}.`,
      );
  if (host === '') throwDefinitionError('serve', 'host is empty. For every address, give 0.0.0.0.');
  if (socket !== undefined && (options.port ?? options.host ?? options.basePath) !== undefined) {
    throwDefinitionError('serve', 'a socket goes without port, host and basePath.');
  }
  const service = new Service(backend, options, nodePlatform('serve', options), command);
  // Loaded only here, so that createHandler runs where Node's modules are absent.
  const [{ createServer }, { bindPort, bindSocket }] = await Promise.all([
    import('node:http'),
    import('./bind.js'),
  ]);

  const sockets =
    websocket === false
      ? undefined
      : await (await import('./websocket.js')).webSocketsOf(service, options, websocket);

  // Node's own limit covers headers, and the rest of a refused body. It comes after the service's.
  const timeout = limitsOf(options).timeout + 1000;
  const timesItself = streamsBodies(service.endpoint.manifest());
  const server = createServer({
    keepAliveTimeout,
    headersTimeout: timeout,
    requestTimeout: timesItself ? 0 : timeout,
    connectionsCheckingInterval: 1000,
    shouldUpgradeCallback: sockets?.takes,
  });
  const connections = new Connections(server);
  const handle = requestHandler(service);
  await service.open();
  const bound = socket === undefined ? bindPort(server, port, host) : bindSocket(server, socket);
  const url = await bound.catch(async (error) => {
    await service.close().catch(printError);
    throw error;
  });
  const isLocal = isLoopback(server);
  server.on('error', printError); // as when a connection cannot be accepted
  function accept(request: IncomingMessage, response: ServerResponse, expects = false): void {
    const exchange = new NodeExchange(request, response, isLocal);
    exchange.ownsRequest = true;
    exchange.awaitsContinue = expects;
    if (timesItself) limitArrival(exchange, timeout);
    void handle(exchange);
  }
  server.on('request', accept);
  // Left to itself, Node would invite a body that the headers alone refuse.
  server.on('checkContinue', (request, response) => accept(request, response, true));
  if (sockets) server.on('upgrade', (...given) => sockets.upgrade(...given, isLocal));
  async function closeAll(): Promise<number> {
    service.isClosing = true;
    if (closeDelay > 0) await new Promise((resolve) => setTimeout(resolve, closeDelay));
    sockets?.drain();
    const { drain, shutdown } = service.endpoint;
    const cut = await drain({ until: connections.close(() => shutdown.isIdle) });
    await connections.destroy();
    await service.close();
    return cut;
  }
  let closed: Promise<number> | undefined;
  const close = (): Promise<number> => {
    closed ??= closeAll();
    return closed;
  };
  const forgetSignals = closeOnSignals(signals, close);
  return { url: url + basePathOf(options), close: () => close().finally(forgetSignals) };
}
