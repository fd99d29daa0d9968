import { extendContext, markShared } from '../core/call/context.js';

/** The context of one call, from a front end's option. An object is copied, so that no call sees what another wrote. */
export function contextFrom<TArguments extends readonly unknown[]>(
  option: ((...given: TArguments) => unknown) | object | undefined,
  ...given: TArguments
): unknown {
  if (typeof option === 'function') return option(...given);
  return option && extendContext(markShared(option), {});
}
