import { missingMethod } from '../core/dispatch/missing.js';
import type { Backend, Endpoint, Invocation, Policy } from './endpoint.types.js';
import { checkExposure } from './exposure.js';
import { invoke } from './invoke.js';
import { explain } from './problems.js';
import { targetFinder } from './targets.js';

/** Opens a backend to the callers that `policy` describes. It throws if they must not have it. */
export function createEndpoint(backend: Backend, policy: Policy): Endpoint {
  const { isRemote, outline, manifest } = backend;
  if (!policy.isTrusted) checkExposure(manifest(), policy);
  const find = targetFinder(backend);
  const entrance = { backend, policy, find };
  return {
    isRemote,
    outline,
    manifest,
    method: (name) => find(name).method,
    invoke: (invocation: Invocation<unknown>) => invoke(entrance, invocation) as Promise<never>, // typed by its overloads
    explain: (error, caller) => explain(error, policy, caller, caller.secrets),
    missing: (name) =>
      missingMethod(outline, ({ methods }) => methods.map((one) => one.name), name),
  };
}
