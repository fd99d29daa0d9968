import type { CallOptions } from '../declare/call.types.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import { DefinitionError } from '../errors/errors.js';
import { ActiveCall, withOptions } from './call.js';
import type { MountedMethod, Runner } from './mounted.types.js';

/**
 * Runs a method inside its middleware, outermost first. If middleware replaces the method's
 * result, the replacement goes through `checkSubstitute`.
 */
export function withMiddleware(
  mounted: MountedMethod,
  layers: readonly AnyMiddleware[],
  run: Runner,
  checkSubstitute: (result: unknown) => unknown,
): Runner {
  return async (params, callerOptions) => {
    let own: { result: unknown } | undefined;

    async function enter(depth: number, options: CallOptions | undefined): Promise<unknown> {
      const middleware = layers[depth];
      if (!middleware) {
        own = { result: await run(params, options) };
        return own.result;
      }
      let isUsed = false;
      const next = ({ context }: CallOptions = {}): Promise<unknown> => {
        if (isUsed) throw new DefinitionError(`Middleware of ${mounted.name} called next() twice.`);
        isUsed = true;
        const added = context && { context: extendContext(options?.context, context) };
        return enter(depth + 1, added ? withOptions(options, added) : options);
      };
      // The class and the closure are the untyped implementations of MiddlewareCall and Next.
      return middleware(
        Object.assign(new ActiveCall(mounted, options), { params }) as never,
        next as never,
      );
    }

    const result = await enter(0, callerOptions);
    return own && Object.is(own.result, result) ? result : checkSubstitute(result);
  };
}

/** A new context with more keys. A context that is an instance of a class keeps its methods. */
function extendContext(context: object = {}, added: object): object {
  return Object.setPrototypeOf({ ...context, ...added }, Object.getPrototypeOf(context ?? {}));
}
