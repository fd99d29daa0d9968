export {
  createSocketClient,
  type SocketClient,
  type SocketClientOptions,
} from './client/create-socket-client.js';
export { checkHandshake, type HandshakeOptions } from './server/handshake.js';
export type { ServeSocketOptions, SocketLimits, SocketOptions } from './server/options.js';
export { checkSocketOptions } from './server/options.js';
export { type ServedSocket, serveSocket } from './server/serve-socket.js';
export type { PortLike, SocketLike } from './wire.js';
