/** Implements `.timeout()`. */

import { MethodError } from '../errors/errors.js';
import { within } from '../values/promises.js';
import { isThenable } from '../values/type-guards.js';
import { TIMEOUT } from './method-middleware.js';
import type { MountedMethod, Runner } from './mounted.types.js';
import { errorOfCall } from './own-errors.js';
import { CallScope } from './scope.js';

/** A method that has recorded undo steps gets this long to finish a change, before it is rolled back. */
const CHANGE_MS = 1000;

/** Fails a call that has given no result, or no first item, after `ms`. A synchronous call stays so. */
export function withTimeout(mounted: MountedMethod, ms: number, run: Runner): Runner {
  return (params, scope) => {
    const { state, transaction } = scope;
    let expire: ((error: Error) => void) | undefined;
    const timer = setTimeout(() => {
      const message = `${mounted.name} took longer than ${ms} ms`;
      const create = (): MethodError => new MethodError(TIMEOUT.code, { ...TIMEOUT, message });
      const error = errorOfCall(mounted, state, TIMEOUT.status, create);
      scope.abort(error);
      expire?.(error);
    }, ms);
    const stop = (): void => clearTimeout(timer);

    function succeed(result: unknown): unknown {
      const stream = state.streamOf(result);
      if (stream) stream.onceStarted(stop);
      else stop();
      return result;
    }

    let result: unknown;
    try {
      // In a scope of its own, `call.signal` is never just the caller's signal.
      result = run(params, new CallScope(state, scope));
    } catch (error) {
      stop();
      throw error;
    }
    if (!isThenable(result)) return succeed(result);

    const running = Promise.resolve(result);
    return new Promise((resolve, reject) => {
      let hasExpired = false;
      const ended = running.then(
        (value) => hasExpired || resolve(succeed(value)),
        (error) => {
          stop();
          if (!hasExpired) reject(error);
          else if (!state.isAbort(error))
            state.report(`${mounted.name} failed after its timeout`, error);
        },
      );
      expire = async (error) => {
        hasExpired = true;
        if (transaction?.hasSteps) await within(CHANGE_MS, ended);
        transaction?.stopWaiting();
        reject(error);
      };
    });
  };
}
