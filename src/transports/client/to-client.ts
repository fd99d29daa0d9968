import { McBainError } from '../../core/errors/errors.js';
import type { ClientCallOptions } from './client.types.js';

export type UntypedCall = (
  name: string,
  params?: unknown,
  options?: ClientCallOptions,
) => Promise<unknown>;

/** The two methods of any client, from the one that throws. */
export function toClient(call: UntypedCall): { call: UntypedCall; safeCall: UntypedCall } {
  const safeCall: UntypedCall = (...given) =>
    call(...given).then(
      (value) => ({ ok: true, value }),
      (error) => (error instanceof McBainError ? { ok: false, error } : Promise.reject(error)),
    );
  return { call, safeCall };
}
