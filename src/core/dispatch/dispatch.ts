/** Finds a method by name, and runs it. */
import type { CallOptions } from '../declare/call.types.js';
import { missingMethod } from './missing.js';
import type { ApiDefinition, MountedMethod, Runner } from './mounted.types.js';
import { createRunner } from './runner.js';
import { isAsync } from './schemas.js';

export function findMethod(api: ApiDefinition, name: unknown): MountedMethod {
  const mounted = api.methods.get(name);
  if (mounted) return mounted;
  throw missingMethod(api, (topic) => topic.methods.map(({ method }) => method.name), name);
}

export function runnerOf(mounted: MountedMethod): Runner {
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
