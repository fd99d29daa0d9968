/** How a policy tells its callers apart. */
import { DefinitionError, type GuardCall } from '../index.js';

type CallerId = string | number | bigint;

/** Names the caller of a call, such as by the id of its user. */
export type Identify<TContext, TParams> = (
  call: GuardCall<TContext, TParams>,
) => CallerId | PromiseLike<CallerId>;

/** Anything but an id is refused: as text, `undefined` or an object would make all callers one. */
export function callerName(id: unknown, option: string, method: string): string {
  if (typeof id === 'string' || typeof id === 'bigint' || Number.isFinite(id)) return String(id);
  const given = id === null || typeof id === 'number' ? id : typeof id;
  throw new DefinitionError(
    `Method ${method}: ${option} must give a string or a number, not ${given}.`,
  );
}
