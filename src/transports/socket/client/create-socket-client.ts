import {
  type Caller,
  type CallerOptions,
  createCaller,
  type TypedApi,
  type UntypedApi,
} from '../../caller/index.js';
import { isPort, type PortLike, type SocketLike } from '../wire.js';
import { Connection } from './connection.js';

export interface SocketClientOptions extends Omit<CallerOptions, 'closed'> {
  /** In place of the global one, such as that of `ws`. */
  readonly WebSocket?: (new (url: string) => SocketLike) | undefined;
}

/** A client over one socket. `TNative` is the option `native`. */
export type SocketClient<TApi extends TypedApi, TNative extends boolean = false> = Caller<
  TApi,
  TNative
> & {
  /** Closes the connection. Calls in flight fail, and so do later ones. */
  close(): Promise<void>;
};

/** A client over a WebSocket or a port, through which dates, bigints, sets, maps and bytes arrive as they left. */
export function createSocketClient<TApi extends TypedApi = UntypedApi>(
  target: string | URL | PortLike,
  options: SocketClientOptions & { readonly native: true },
): SocketClient<TApi, true>;
/**
 * A typed client whose calls and streams share a WebSocket or a port. It is used like that of
 * `createClient`. It connects at the first call, and again at the first after a lost connection.
 *
 * @example
 * const client = createSocketClient<typeof api>('ws://127.0.0.1:3000/ws');
 * await client.call('math.add', { one: 1, two: 4 }); // 5
 */
export function createSocketClient<TApi extends TypedApi = UntypedApi>(
  target: string | URL | PortLike,
  options?: SocketClientOptions,
): SocketClient<TApi>;
export function createSocketClient(
  target: string | URL | PortLike,
  options: SocketClientOptions = {},
): unknown {
  const closed = new AbortController();
  /** A connection to a server that is closing stays until its calls are over. */
  const connections = new Set<Connection>();
  let closedBecause = 'The client is closed';

  function connect(to: SocketLike | PortLike, name: string): Connection {
    const connection = new Connection(to, name, () => {
      connections.delete(connection);
      if (!isPort(to) || closed.signal.aborted) return;
      closedBecause = 'The other end of the port has closed';
      closed.abort(new Error(closedBecause));
    });
    connections.add(connection);
    return connection;
  }

  function open(): Connection {
    if (closed.signal.aborted || port) throw new Error(closedBecause);
    const url = String(target);
    // A query or a password must not reach a log.
    const name = url.replace(/\?.*/s, '').replace(/\/\/[^/]*@/, '//');
    return connect(new (options.WebSocket ?? WebSocket)(url), name);
  }

  const port = typeof target === 'object' && target && isPort(target) ? target : undefined;
  if (
    !port &&
    typeof target !== 'string' &&
    !(target && typeof target === 'object' && 'href' in target)
  )
    throw new TypeError('createSocketClient takes a URL, such as ws://host/ws, or a MessagePort.');
  let current = port && connect(port, 'the port');

  const caller = createCaller(
    (call) => {
      // A server that is closing refuses the call, which says more than a port's failure would.
      if (!current || closed.signal.aborted || (current.isSpent && !port)) current = open();
      return current.send(call);
    },
    { ...options, closed: closed.signal },
  );

  async function close(): Promise<void> {
    closed.abort(new Error(closedBecause));
    for (const connection of connections) connection.end('the client was closed');
  }
  return { ...caller, close };
}
