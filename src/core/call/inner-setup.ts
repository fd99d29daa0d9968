/**
 * Gives the methods of an API that is a topic of another what its own `setup` made. That waits in the
 * outer context under a symbol, so that two APIs may each have a `db`.
 */
import { runsOf } from '../declare/middleware.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import { isObject, propertyOf } from '../values/type-guards.js';
import { extendContext } from './context.js';
import type { MountedMethod, Runner } from './mounted.types.js';

/** The key is cleared, so that a sibling call keeps what middleware has added since. */
function enter(context: object | undefined, key: symbol): object | undefined {
  const made = propertyOf(context, key);
  return isObject(made) ? extendContext(made, { [key]: undefined }) : undefined;
}

/**
 * The middleware that a call runs before validation, with a step where each inner API begins. Of the
 * `passed` outermost, which its caller is already inside, it has only those that run for each call.
 */
export function chainOf({ topic, method }: MountedMethod, passed: number): AnyMiddleware[] {
  const layers = [...topic.use, ...method.use].map((layer, at) =>
    at >= passed || runsOf(layer) === 'each' ? layer : undefined,
  );
  if (!layers.some(Boolean)) return [];
  for (const { key, at } of topic.setups.toReversed())
    layers.splice(at, 0, (call, next) => {
      const context = enter(call.context, key);
      return context ? next({ context }) : next();
    });
  return layers.filter((layer) => layer !== undefined);
}

/** The same for a method without middleware, which stays synchronous. */
export function withInnerSetups({ topic: { setups } }: MountedMethod, run: Runner): Runner {
  if (setups.length === 0) return run;
  return (params, scope) => {
    for (const { key } of setups) {
      const added = enter(scope.context, key);
      if (added) scope.context = extendContext(scope.context, added);
    }
    return run(params, scope);
  };
}
