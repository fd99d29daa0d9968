import type { Caller } from '../way.types.js';

/** Any of mcbain's own clients, as a caller. */
export function callerOf(client): Caller {
  const call: Caller['call'] = (method, params, signal) => client.call(method, params, { signal });
  return { call, open: async (...given) => (await call(...given))[Symbol.asyncIterator]() };
}
