import type { CallOptions } from '../declare/call.types.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import { DefinitionError } from '../errors/faults.js';
import { ActiveCall, withOptions } from './call.js';
import { extendContext } from './context.js';
import { markHandled } from './handed-out.js';
import type { MountedMethod, Runner } from './mounted.types.js';
import { isAsyncGenerator, withItemChecks } from './stream.js';

/** Implements `MiddlewareCall`. */
class ActiveMiddlewareCall extends ActiveCall {
  readonly params: unknown;

  constructor(mounted: MountedMethod, options: CallOptions | undefined, params: unknown) {
    super(mounted, options);
    this.params = params;
  }
}

/**
 * Runs a method inside its middleware, outermost first. If middleware replaces the method's
 * result, the replacement goes through `checkSubstitute`.
 */
export function withMiddleware(
  mounted: MountedMethod,
  layers: readonly AnyMiddleware[],
  run: Runner,
  checkSubstitute: (result: unknown, options: CallOptions | undefined) => unknown,
): Runner {
  return async (params, callerOptions) => {
    let own: { result: unknown } | undefined;

    async function runMethod(options: CallOptions | undefined): Promise<unknown> {
      own = { result: await run(params, options) };
      return own.result;
    }

    function enter(depth: number, options: CallOptions | undefined): Promise<unknown> {
      const middleware = layers[depth];
      if (!middleware) return runMethod(options);
      let inner: Promise<unknown> | undefined;
      let returned: unknown;
      let hasReturned = false;
      const next = ({ context }: CallOptions = {}): Promise<unknown> => {
        if (inner) throw new DefinitionError(`Middleware of ${mounted.name} called next() twice.`);
        const added = context && { context: extendContext(options?.context, context) };
        inner = enter(depth + 1, added ? withOptions(options, added) : options);
        return hasReturned ? markHandled(inner) : inner;
      };
      const call = new ActiveMiddlewareCall(mounted, options, params);
      try {
        // The class and the closure are the untyped implementations of MiddlewareCall and Next.
        returned = middleware(call as never, next as never);
      } catch (error) {
        returned = Promise.reject(error);
      }
      hasReturned = true;
      // Middleware may await next() late or never. If it returns that promise, its caller awaits it.
      if (inner !== returned) {
        markHandled(inner);
        // Middleware that is itself a generator calls next() only once it is read.
        if (isAsyncGenerator(returned))
          returned = withItemChecks(returned, (item) => item, options);
      }
      const outcome = Promise.resolve(returned);
      call.endsWith(outcome);
      return outcome;
    }

    const result = await enter(0, callerOptions);
    return own && Object.is(own.result, result) ? result : checkSubstitute(result, callerOptions);
  };
}
