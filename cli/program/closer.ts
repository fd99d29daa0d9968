import type { Caller, Endpoint } from '../../src/endpoint/endpoint.types.js';
import { reportFailure } from '../terminal/failure.js';
import type { Io } from '../terminal/io.js';

/**
 * A function that closes what `setup` opened, or undefined for an API without one. However often it
 * is called, it reports a failure once, on standard error, and resolves to the exit code for that.
 */
export function closerOf(
  endpoint: Endpoint,
  io: Io,
  caller: Caller = {},
): (() => Promise<number>) | undefined {
  if (!endpoint.hasSetup) return undefined;
  let closed: Promise<number> | undefined;
  return () => {
    // A call that is still in flight by now has been given up on.
    closed ??= endpoint.close({ now: true }).then(
      () => 0,
      (error) => reportFailure(endpoint.explain(error, caller).problem.detail, io),
    );
    return closed;
  };
}
