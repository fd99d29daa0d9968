/**
 * A stack trace costs more than all the rest of a refused call, and in a flood of refusals nobody
 * reads them. So only so many of an API's refusals in each second have one.
 */

const TRACES_A_SECOND = 100;

const counts = new WeakMap<object, { readonly second: number; count: number }>();

/** Makes the error with which `api` refuses a call. `create` must run none of the user's code. */
export function createRefusal<TError>(api: object, create: () => TError): TError {
  const second = Math.floor(Date.now() / 1000);
  const known = counts.get(api);
  if (known?.second !== second) counts.set(api, { second, count: 1 });
  if (known?.second !== second || ++known.count <= TRACES_A_SECOND) return create();
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0); // an assignment would throw where `Error` is frozen
  try {
    return create();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}
