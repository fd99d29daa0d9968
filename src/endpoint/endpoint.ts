import { missingMethod } from '../core/dispatch/missing.js';
import { NotFound } from '../core/errors/errors.js';
import type { TopicManifest } from '../manifest/manifest.types.js';
import { CallRecord } from './call-record.js';
import type { Backend, Endpoint, Invocation, Policy } from './endpoint.types.js';
import { checkExposure } from './exposure.js';
import { invoke } from './invoke.js';
import { explain } from './problems.js';
import { targetFinder } from './targets.js';

/** Opens a backend to the callers that `policy` describes. It throws if they must not have it. */
export function createEndpoint(backend: Backend, policy: Policy): Endpoint {
  const { isRemote, outline, manifest } = backend;
  if (!policy.isTrusted) checkExposure(manifest(), policy);
  const methodsOf = ({ methods }: TopicManifest): string[] => methods.map(({ name }) => name);
  const missing = (name: string): Error => {
    const error = missingMethod(outline, methodsOf, name);
    return policy.hidesNames && error instanceof NotFound ? new NotFound(error.message) : error;
  };
  const find = targetFinder(backend, missing);
  const entrance = { backend, policy, find };
  return {
    isRemote,
    outline,
    manifest,
    missing,
    method: (name) => find(name).method,
    invoke: (invocation: Invocation<unknown>) => invoke(entrance, invocation) as Promise<never>, // typed by its overloads
    explain: (error, caller) =>
      explain(error, policy, caller, new CallRecord(find, caller.secrets)),
  };
}
