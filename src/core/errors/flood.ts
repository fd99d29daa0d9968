/**
 * A stack trace costs more than all the rest of a refused call, and in a flood of refusals nobody
 * reads them. So only so many in each second have one.
 */

const TRACES_A_SECOND = 500;

let second = 0;
let count = 0;

/** Makes the error with which a call is refused. `create` must run none of the user's code. */
export function createRefusal<TError>(create: () => TError): TError {
  const now = Math.floor(Date.now() / 1000);
  count = now === second ? count + 1 : 1;
  second = now;
  if (count <= TRACES_A_SECOND) return create();
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0); // an assignment would throw where `Error` is frozen
  try {
    return create();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}
