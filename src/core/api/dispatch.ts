/** Finds a method by name, and runs it. */

import type { ApiDefinition, MountedMethod, Runner } from '../call/mounted.types.js';
import { createRunner } from '../call/runner.js';
import { isAsync } from '../call/schemas.js';
import { CallState } from '../call/state.js';
import type { CallOptions } from '../declare/call.types.js';
import { Observation } from '../observe/observers.js';
import { missingMethod } from './missing.js';

export function findMethod(api: ApiDefinition, name: unknown): MountedMethod {
  const mounted = api.methods.get(name);
  if (mounted) return mounted;
  throw missingMethod(api, (topic) => topic.methods.map(({ method }) => method.name), name);
}

export function runnerOf(mounted: MountedMethod): Runner {
  mounted.run ??= createRunner(mounted, 0);
  return mounted.run;
}

/** Throws, or rejects if that is how the method fails. */
export function refuseCall(mounted: MountedMethod | undefined, error: unknown): Promise<never> {
  if (mounted && isAsync(mounted)) return Promise.reject(error);
  throw error;
}

/** Runs a call from code, unless the caller's signal is already aborted. */
export function runCall(
  api: ApiDefinition,
  name: unknown,
  params: unknown,
  state: CallState,
): unknown {
  const { method, transport, options, scope } = state;
  if (api.observers.length > 0) {
    const start = { method, transport, exists: api.methods.has(name), headers: options?.headers };
    state.observation = new Observation(api.observers, start, state);
  }
  return state.run(() => {
    const mounted = findMethod(api, name);
    const signal = options?.signal;
    return signal?.aborted ? refuseCall(mounted, signal.reason) : runnerOf(mounted)(params, scope);
  });
}

/** Implements `api.call`. */
export function dispatch(
  api: ApiDefinition,
  name: unknown,
  params: unknown,
  options: CallOptions | undefined,
): unknown {
  const state = new CallState(typeof name === 'string' ? name : '', 'code', options);
  state.scope.context = options?.context;
  return runCall(api, name, params, state);
}
