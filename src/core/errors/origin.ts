/** Which call an error of mcbain's own making belongs to. `error.method` and `isError` rest on this. */
import type { McBainError } from './errors.js';

/** A method or a client. It is null while a client has made the error, and not yet given it to a call. */
const origins = new WeakMap<object, object | null>();

export function originOf(error: unknown): object | null | undefined {
  return origins.get(error as object); // a WeakMap has nothing for any other value
}

/** Marks an error that a client has made, for the call that it ends to claim. */
export function unclaimed<TError extends McBainError>(error: TError): TError {
  origins.set(error, null);
  return error;
}

/** `method` is not enumerable, so the error's JSON is the same with it as without. */
export function claim<TError extends McBainError>(
  error: TError,
  method: string,
  origin: object,
): TError {
  origins.set(error, origin);
  return Object.defineProperty(error, 'method', {
    value: method,
    writable: true,
    configurable: true,
  });
}
