/** The middleware chain. */

import { runsOf } from '../declare/middleware.js';
import type { AnyMiddleware, NextOptions } from '../declare/middleware.types.js';
import { throwDefinitionError } from '../errors/declaring.js';
import { abortError, throwIfFailed } from '../errors/ending.js';
import { DefinitionError } from '../errors/faults.js';
import { markHandled, promiseOf } from '../values/promises.js';
import { isAsyncIterable, isThenable } from '../values/type-guards.js';
import { ActiveMiddlewareCall } from './active-call.js';
import { inOwnAsyncContext } from './async-context.js';
import { extendContext } from './context.js';
import type { MountedMethod, Runner } from './mounted.types.js';
import { CallScope } from './scope.js';

type Given = NextOptions & { readonly context?: object | undefined };

const NO_RESULT = Symbol('no result');

const passOn: AnyMiddleware = (_, next) => next();

/** The scope of what one `next()` runs. */
function innerScope(scope: CallScope, given: Given | undefined): CallScope {
  const { state } = scope;
  const signal = given?.signal;
  if (signal && typeof signal.addEventListener !== 'function')
    throwDefinitionError(`Middleware of ${state.method}`, 'signal must be an AbortSignal.');
  const inner = new CallScope(state, scope, signal && { signal });
  if (given?.context) inner.context = extendContext(scope.context, given.context);
  inner.isPending = true;
  state.innermost = inner;
  return inner;
}

/** Reports the failure of a `next()` whose error its middleware has not passed on. */
function reportDropped(scope: CallScope): void {
  const { state, failure } = scope;
  if (failure && !state.isAbort(failure.error, scope))
    state.report(
      `Middleware of ${state.method} did not return next(), which failed`,
      failure.error,
    );
}

/** The `next()` that opened a scope has settled. */
function leave(scope: CallScope): void {
  scope.isPending = false;
  scope.state.finishLateWork();
}

/** Fails the `next()` that opened a scope, whose promise is `outcome`. */
function failInside(scope: CallScope, error: unknown, outcome: Promise<unknown>): never {
  scope.failure = { error };
  leave(scope);
  // If the layer outside is waiting for this error, it has not returned when this runs.
  outcome.catch(() => scope.isAbandoned && reportDropped(scope));
  throw error;
}

/**
 * Runs a method inside its middleware, outermost first. If middleware replaces the method's
 * result, the replacement goes through `checkSubstitute`.
 */
export function withMiddleware(
  mounted: MountedMethod,
  layers: readonly AnyMiddleware[],
  run: Runner,
  checkSubstitute: Runner,
): Runner {
  const once = layers.map((layer) => runsOf(layer) === 'once');

  return (params, outermost) => {
    const { state } = outermost;
    let methodResult: unknown = NO_RESULT;

    function keep(scope: CallScope, result: unknown): unknown {
      leave(scope);
      methodResult = result;
      return result;
    }

    /** Runs the method, inside the last layer. Never throws. */
    function runMethod(scope: CallScope): Promise<unknown> {
      let result: unknown;
      try {
        throwIfFailed(scope.abortedFromInside);
        result = run(params, scope);
        if (!isThenable(result)) return Promise.resolve(keep(scope, result));
      } catch (error) {
        result = Promise.reject(error);
      }
      const outcome: Promise<unknown> = Promise.resolve(result).then(
        (value) => keep(scope, value),
        (error) => failInside(scope, error, outcome),
      );
      return outcome;
    }

    /** Runs the layer at `depth`, or the method after the last. Never throws. */
    function enter(depth: number, scope: CallScope): Promise<unknown> {
      const middleware = layers[depth];
      if (!middleware) return runMethod(scope);
      const runsOnce = once[depth];
      let inner: CallScope | undefined;
      let hasReturned = false;

      const next = (given?: Given): Promise<unknown> => {
        if (inner && !inner.failure)
          throw new DefinitionError(`Middleware of ${mounted.name} called next() twice.`);
        const mustEndAttempt = inner && state.hasHooks;
        const attempt = innerScope(scope, given);
        attempt.isAbandoned = hasReturned;
        if (runsOnce) attempt.passedOnce = [...(scope.passedOnce ?? []), middleware];
        inner = attempt;
        if (!mustEndAttempt) return enter(depth + 1, attempt);
        return markHandled(state.endFailedAttempts().then(() => enter(depth + 1, attempt)));
      };

      function succeed(returned: unknown): unknown {
        leave(scope);
        let result = returned;
        // Middleware that is a generator goes on running, and calls next() once it is read.
        if (typeof returned === 'object' && isAsyncIterable(returned)) {
          if (!state.streamOf(returned)) result = state.hold(returned, scope).result;
        } else {
          if (inner?.failure && returned === undefined) reportDropped(inner);
          else if (inner) inner.isAbandoned = true;
          hasReturned = true;
        }
        return depth > 0 || Object.is(result, methodResult)
          ? result
          : checkSubstitute(result, scope);
      }

      function fail(error: unknown): never {
        hasReturned = true;
        if (inner?.isPending) {
          inner.isAbandoned = true;
          inner.abort(abortError('The call has failed'));
        }
        if (depth > 0) failInside(scope, error, outcome);
        throw error;
      }

      // The class and the closure are the untyped implementations of MiddlewareCall and Next.
      const outcome: Promise<unknown> = promiseOf(
        runsOnce && scope.passedOnce?.includes(middleware) ? passOn : middleware,
        new ActiveMiddlewareCall(mounted, scope, params) as never,
        next as never,
      ).then(succeed, fail);
      return outcome;
    }

    // The endpoint has already given a call from outside its own context.
    const isFromOutside = !outermost.parent && state.transport !== 'code';
    return isFromOutside ? enter(0, outermost) : inOwnAsyncContext(() => enter(0, outermost));
  };
}
