import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Server, Socket } from 'node:net';
import type { AnyApi, ContextOf } from '../../../core/api/api.types.js';
import { propertyOf } from '../../../core/values/type-guards.js';
import { localBackend } from '../../../endpoint/local.js';
import type { OptionsArgument, SetupOf } from '../options.js';
import { checkOptions, type HttpOptions } from '../options.js';
import { type Closable, Service } from '../service.js';
import { NodeExchange } from './exchange.js';
import { requestHandler } from './handle.js';
import { nodePlatform } from './platform.js';

/** A server that is closing has no address, so that of the connection decides. */
export function isLoopback(server: Server | undefined, socket?: Socket): boolean {
  const address = server && (propertyOf(server.address(), 'address') ?? socket?.localAddress);
  return /^(::1$|(::ffff:)?127\.)/.test(String(address));
}

type Listener<TRequest> = ((request: TRequest, response: ServerResponse) => Promise<void>) &
  Closable;

/**
 * An API as a listener for `node:http`, Express and the like.
 *
 * @example
 * app.use('/api', createListener(api));
 */
export function createListener<
  TApi extends AnyApi,
  TRequest extends IncomingMessage = IncomingMessage,
>(
  api: TApi,
  ...options: OptionsArgument<HttpOptions<TRequest, SetupOf<TApi>>, TRequest, ContextOf<TApi>>
): Listener<TRequest>;
export function createListener(
  api: AnyApi,
  options: HttpOptions<IncomingMessage> = {},
): Listener<IncomingMessage> {
  checkOptions('createListener', options);
  const service = new Service(localBackend(api), options, nodePlatform('createListener', options));
  const known = new WeakMap<object, boolean>();
  const handle = requestHandler(service);
  const listen = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { socket } = request;
    const isLocal = known.get(socket) ?? isLoopback((socket as { server?: Server }).server, socket); // Node sets it, but does not type it
    known.set(socket, isLocal);
    await handle(new NodeExchange(request, response, isLocal));
  };
  return Object.assign(listen, { close: () => service.close() });
}
