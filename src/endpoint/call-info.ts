import type { Context, Logger } from '../core/declare/call.types.js';
import type { EndpointCall } from './call.js';

/** What a server's `log` and `onError` are told of a call. */
export interface CallInfo {
  /** `call.id`. */
  readonly id: string;
  /** The full name. It is empty for a request that was for no method. */
  readonly method: string;
  /** Over HTTP, the path as it is declared, such as `/api/users/{id}`. It never holds a value. */
  readonly route: string | undefined;
  readonly transport: string;
  /** The context as far as the call has come. It is not enumerable, so logging this object leaves it out. */
  readonly context: Context;
}

/** A logger, or a function that makes one for a call when that first logs. */
export type LogOption = Partial<Logger> | ((call: CallInfo) => Partial<Logger>);

export function infoOf(call: EndpointCall): CallInfo {
  const { id, method, route, transport } = call;
  const get = (): object => call.context ?? {};
  return Object.defineProperty({ id, method, route, transport }, 'context', { get }) as CallInfo; // with that getter
}
