import type { EndpointOptions } from '../../../endpoint/index.js';
import { DefinitionError } from '../../../index.js';
import { isMessage } from '../protocol.js';
import type { GivenHeaders, HandshakeOptions, HeaderMap } from './handshake.js';

/** The limits of one connection. */
export interface SocketLimits {
  /** The bytes in a frame from the client. The default is 1 MiB. */
  readonly message: number;
  /** The calls in flight, open streams included. Further ones get 503. The default is 1,000. */
  readonly calls: number;
  /** The bytes that may wait for a slow client. Beyond them streams pause, and calls get 503. The default is 8 MiB. */
  readonly unsent: number;
}

/** What `serveSocket` and the option `websocket` of `serve` have in common. */
export interface SocketOptions {
  /** The headers that a call may set. List none that a proxy vouches for. The default is `['authorization']`. */
  readonly allowHeaders?: readonly string[] | undefined;
  /** The milliseconds between pings. A peer that misses two is dropped. The default is 15,000, and 0 for a port. */
  readonly heartbeat?: number | undefined;
  readonly limits?: Partial<SocketLimits> | undefined;
}

export interface ServeSocketOptions<TContext = object>
  extends SocketOptions,
    HandshakeOptions,
    Omit<EndpointOptions, 'transport' | 'rethrow'> {
  /** Those of the handshake. Host and Origin are checked, and each call gets them. */
  readonly headers?: GivenHeaders | undefined;
  /** Becomes `call.context`, on top of what `setup` made. A function gets the headers of each call. */
  readonly context?: TContext | ((headers: HeaderMap) => TContext | Promise<TContext>) | undefined;
}

const DEFAULT_LIMITS: SocketLimits = { message: 1_048_576, calls: 1000, unsent: 8_388_608 };

/** The longest that a timer can wait, and the largest frame that `ws` can be told to take. */
const HIGHEST = 2_147_483_647;

const isCount = (value: unknown, lowest: number): boolean =>
  typeof value === 'number' && Number.isInteger(value) && value >= lowest && value <= HIGHEST;

export const isTexts = (value: unknown): boolean =>
  Array.isArray(value) && value.every((one) => typeof one === 'string');

export function throwDefinitionError(where: string, problem: string): never {
  throw new DefinitionError(`${where}: ${problem}`);
}

export function checkKeys(where: string, given: unknown, known: readonly string[]): void {
  if (!isMessage(given)) throwDefinitionError(where, `give an object, with ${known.join(', ')}.`);
  const odd = Object.keys(given).find((key) => !known.includes(key));
  if (odd !== undefined)
    throwDefinitionError(where, `there is no ${odd}. Choose from ${known.join(', ')}.`);
}

/** Throws for a wrong option, so that a server can fail before its first connection. It fills in the limits. */
export function checkSocketOptions(where: string, options: SocketOptions): SocketLimits {
  checkKeys(where, options, ['allowHeaders', 'heartbeat', 'limits']);
  const { allowHeaders = [], heartbeat = 0, limits = {} } = options;
  if (!isTexts(allowHeaders)) throwDefinitionError(where, 'allowHeaders must be a list of names.');
  if (!isCount(heartbeat, 0))
    throwDefinitionError(where, `heartbeat must be a whole number from 0 to ${HIGHEST}.`);
  checkKeys(`${where}: limits`, limits, Object.keys(DEFAULT_LIMITS));
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given)
    if (!isCount(value, 1))
      throwDefinitionError(where, `limits.${name} must be a whole number from 1 to ${HIGHEST}.`);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}
