/** The option `websocket` of `serve`: takes handshakes at /ws, and passes each socket to `mcbain/socket`. */

import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { throwDefinitionError } from '../../../core/errors/declaring.js';
import { hasCode } from '../../../core/errors/thrown.js';
import { reportFault } from '../../../endpoint/errors/reporting.js';
import { publicEndpointOf } from '../../../endpoint/public.js';
import { shuttingDown } from '../../../endpoint/shutdown.js';
import { PROBLEM_TYPE, type Problem } from '../../../endpoint/wire-format.js';
import {
  checkHandshake,
  checkSocketOptions,
  type ServedSocket,
  type SocketOptions,
  serveSocket,
} from '../../socket/index.js';
import { basePathOf, type HttpOptions } from '../options.js';
import { splitUrl } from '../request/paths.js';
import type { Service } from '../service.js';

/** It cannot hide a method, whose path starts with its topic, nor a route, which takes no upgrade. */
const PATH = '/ws';

export interface WebSockets {
  /** Whether a request is a handshake for the API. Any other that asks for an upgrade stays plain HTTP. */
  takes(request: IncomingMessage): boolean;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, isLoopback: boolean): void;
  /** Refuses new calls and connections. Each connection closes when its calls are over. */
  drain(): void;
}

/** A bundler takes an import in a `try` for optional. */
async function loadLibrary(): Promise<typeof import('ws')> {
  try {
    return await import('ws');
  } catch (error) {
    if (!hasCode(error, 'ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND')) throw error;
    return throwDefinitionError('websocket (--websocket) needs a package', 'run npm install ws');
  }
}

function refuse(socket: Duplex, problem: Problem): void {
  const body = JSON.stringify(problem);
  const head = [
    `HTTP/1.1 ${problem.status} ${problem.title}`,
    'connection: close',
    `content-type: ${PROBLEM_TYPE}`,
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  socket.on('error', () => {}).end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}

export async function webSocketsOf(
  service: Service<IncomingMessage>,
  options: HttpOptions<IncomingMessage>,
  given: true | SocketOptions,
): Promise<WebSockets> {
  if (options.defaultAddresses === false)
    throwDefinitionError(
      'serve',
      'websocket (--websocket) calls methods by name, which defaultAddresses: false (--routes-only) is to prevent. Give it a server of its own.',
    );
  const own = given === true ? {} : given;
  const limits = checkSocketOptions('serve: websocket', own);
  const { WebSocketServer } = await loadLibrary();
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    maxPayload: limits.message,
  });
  const { context, cors, log } = options;
  const path = basePathOf(options) + PATH;
  const shared = service.endpoint.share({ transport: 'socket' });
  const connections = new Set<ServedSocket>();
  let isDraining = false;

  function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, isLocal: boolean): void {
    const endpoint = publicEndpointOf(shared, {
      log,
      onError: (error, _, call) => reportFault(options, error, request, call),
    });
    const { headers } = request;
    try {
      if (isDraining) throw shuttingDown();
      checkHandshake(headers, { cors, hosts: options.hosts ?? (isLocal ? [] : undefined) });
    } catch (error) {
      refuse(socket, endpoint.refuse({ method: '', headers }, error));
      return;
    }
    // A `context` that signs in by `request.headers` must see those of the call.
    const contextOfCall =
      typeof context === 'function'
        ? (value: object) => context(Object.create(request, { headers: { value } }))
        : context;
    server.handleUpgrade(request, socket, head, (webSocket) => {
      // Pongs would pile up for a peer that pings and never reads.
      webSocket.on(
        'ping',
        (data) => webSocket.bufferedAmount > limits.unsent || webSocket.pong(data),
      );
      const settings = { ...own, headers, cors, context: contextOfCall };
      const served = serveSocket(endpoint, webSocket, settings);
      connections.add(served);
      void served.closed.then(() => connections.delete(served));
    });
  }

  return {
    takes: ({ url = '', headers }) =>
      headers.upgrade?.toLowerCase() === 'websocket' && splitUrl(url)[0] === path,
    upgrade,
    drain() {
      isDraining = true;
      for (const connection of connections) void connection.close();
    },
  };
}
