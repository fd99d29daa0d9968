/** Finds a method by name, and runs it. */

import type { CallOptions } from '../declare/call.types.js';
import { missingMethod } from './missing.js';
import type { ApiDefinition, Dispatch, MethodRunner, MountedMethod } from './mounted.types.js';
import { observeCall } from './observers.js';
import { createRunner } from './runner.js';
import { isAsync } from './schemas.js';

export function findMethod(api: ApiDefinition, name: unknown): MountedMethod {
  const mounted = api.methods.get(name);
  if (mounted) return mounted;
  throw missingMethod(api, (topic) => topic.methods.map(({ method }) => method.name), name);
}

export function runnerOf(mounted: MountedMethod): MethodRunner {
  mounted.run ??= createRunner(mounted, 0);
  return mounted.run;
}

/** Runs a method unless the caller's signal is already aborted. */
export function runMethod(
  mounted: MountedMethod,
  params: unknown,
  options: CallOptions | undefined,
): unknown {
  const signal = options?.signal;
  if (!signal?.aborted) return runnerOf(mounted)(params, options);
  if (isAsync(mounted)) return Promise.reject(signal.reason);
  throw signal.reason;
}

/** Implements `api.call`. */
export function dispatcherOf(api: ApiDefinition): Dispatch {
  const run: Dispatch = (name, params, options) =>
    runMethod(findMethod(api, name), params, options);
  if (api.observers.length === 0) return run;
  return (name, params, options) => {
    const direct = !options?.signal?.aborted && api.methods.get(name)?.run?.direct;
    if (!direct) return observeCall(api, name, 'code', options, () => run(name, params, options));
    // Observing what is known at once saves a turn of the microtask queue.
    try {
      return Promise.resolve(
        observeCall(api, name, 'code', options, () => direct(params, options)),
      );
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
