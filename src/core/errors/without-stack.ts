/**
 * Makes an error with no stack trace, for a refusal that only a remote caller sees, or one whose stack
 * is written anew. A trace costs more than all the rest of a refused call. `create` must run none of the user's code, so that
 * nothing can see the limit while it is lowered.
 */
export function withoutStack<TError>(create: () => TError): TError {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  if (typeof limit !== 'number') return create();
  Reflect.set(Error, 'stackTraceLimit', 0); // an assignment would throw where `Error` is frozen
  try {
    return create();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}
