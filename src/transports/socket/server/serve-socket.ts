import { createEndpoint, type Endpoint } from '../../../endpoint/index.js';
import type { AnyApi } from '../../../index.js';
import { isMessage } from '../protocol.js';
import { isPort, type PortLike, type SocketLike } from '../wire.js';
import {
  checkSocketOptions,
  isTexts,
  type ServeSocketOptions,
  throwDefinitionError,
} from './options.js';
import { Session } from './session.js';

/** One connection that is being served. */
export interface ServedSocket {
  /** Graceful shutdown: refuses new calls, waits for those in flight, and closes the connection. */
  close(): Promise<void>;
  /** Resolves once the connection is over, for whatever reason. */
  readonly closed: Promise<void>;
  /** Takes a frame from a socket that has no events, as that of `Bun.serve`. */
  receive(frame: unknown): void;
  /** Ends the connection now, and aborts its calls. Call it when a socket that has no events has closed. */
  end(): void;
}

/** What an API's methods need in their context, beside what `setup` makes. */
export type NeedsOf<TServed> = TServed extends AnyApi
  ? NeedsOf<ReturnType<typeof createEndpoint<TServed>>>
  : TServed extends Endpoint<infer TContext>
    ? unknown extends TContext
      ? object
      : TContext
    : never;

export type SocketArgument<TContext> =
  Record<never, never> extends TContext
    ? [options?: ServeSocketOptions<TContext>]
    : [options: ServeSocketOptions<TContext> & { readonly context: unknown }];

const HEARTBEAT_MS = 15_000;

const isEndpoint = (served: unknown): served is Endpoint =>
  isMessage(served) && typeof served.answer === 'function';

/**
 * Serves an API on one WebSocket or port. To share one `setup` and one shutdown among many, give
 * each the same endpoint in place of the API.
 *
 * @example
 * serveSocket(api, parentPort);
 */
export function serveSocket<TServed extends AnyApi | Pick<Endpoint, 'refuse'>>(
  served: TServed,
  target: SocketLike | PortLike,
  ...options: SocketArgument<NeedsOf<TServed>>
): ServedSocket;
export function serveSocket(
  served: AnyApi | Endpoint,
  target: SocketLike | PortLike,
  options: ServeSocketOptions = {},
): ServedSocket {
  const { headers, cors, hosts, context, allowHeaders, heartbeat, limits, ...ofEndpoint } = options;
  if (!isMessage(target) || !(isPort(target) || typeof target.send === 'function'))
    throwDefinitionError('serveSocket', 'give a WebSocket or a MessagePort after the API.');
  if (!isTexts((isMessage(cors) ? cors.origins : cors) ?? []) || !isTexts(hosts ?? []))
    throwDefinitionError('serveSocket', 'cors and hosts must be lists of strings.');
  if ((cors ?? hosts) && !headers)
    throwDefinitionError('serveSocket', "cors and hosts need the handshake's headers.");
  const [odd] = isEndpoint(served) ? Object.keys(ofEndpoint) : [];
  if (odd) throwDefinitionError('serveSocket', `${odd} is no option beside an endpoint.`);
  const settings = {
    headers,
    cors,
    hosts,
    context,
    limits: checkSocketOptions('serveSocket', { allowHeaders, heartbeat, limits }),
    allowHeaders: allowHeaders ?? ['authorization'],
    heartbeat: heartbeat ?? (isPort(target) ? 0 : HEARTBEAT_MS),
  };
  const endpoint = isEndpoint(served)
    ? served
    : createEndpoint(served, { ...ofEndpoint, transport: 'socket' });
  const closeOwn = async (): Promise<void> => (endpoint === served ? undefined : endpoint.close());

  const ended = Promise.withResolvers<void>();
  const session = new Session(endpoint, target, settings, ended.resolve);
  const tornDown = ended.promise.then(closeOwn);
  // Nobody may be waiting, so a teardown that fails is printed.
  const closed = tornDown.catch(console.error);
  return {
    closed,
    async close() {
      session.drain();
      await Promise.all([closeOwn(), tornDown]);
    },
    receive: (frame) => session.receive(frame),
    end: () => session.end(),
  };
}
