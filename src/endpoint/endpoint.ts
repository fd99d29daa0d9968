import { missingMethod } from '../core/dispatch/missing.js';
import { NotFound } from '../core/errors/errors.js';
import type { TopicManifest } from '../manifest/manifest.types.js';
import { CallRecord } from './call-record.js';
import type { Backend, Endpoint, Invocation, Policy } from './endpoint.types.js';
import { checkExposure } from './exposure.js';
import { invoke, report } from './invoke.js';
import { explain } from './problems.js';
import { Resources } from './resources.js';
import { targetFinder } from './targets.js';

/** Opens a backend to the callers that `policy` describes. It throws if they must not have it. */
export function createEndpoint(backend: Backend, policy: Policy): Endpoint {
  const { isRemote, outline, manifest, formatRouteError } = backend;
  if (!policy.isTrusted) checkExposure(manifest(), policy);
  const methodsOf = ({ methods }: TopicManifest): string[] => methods.map(({ name }) => name);
  const missing = (name: string): Error => {
    const error = missingMethod(outline, methodsOf, name);
    return policy.hidesNames && error instanceof NotFound ? new NotFound(error.message) : error;
  };
  const find = targetFinder(backend, missing);
  const resources = backend.setup && new Resources(backend, policy);
  const observers = [...(backend.observers ?? []), ...(policy.observers ?? [])];
  const entrance = { backend, policy, find, resources, observers };
  const explainOutside: Endpoint['explain'] = (error, caller) =>
    explain(error, policy, caller, new CallRecord(find, caller.secrets));
  return {
    isRemote,
    outline,
    manifest,
    formatRouteError,
    missing,
    method: (name) => find(name).method,
    invoke: (invocation: Invocation<unknown>) => invoke(entrance, invocation) as Promise<never>, // typed by its overloads
    explain: explainOutside,
    refuse(method, error, caller) {
      const failure = explainOutside(error, caller);
      if (observers.length > 0 && failure !== error)
        report(entrance, method, caller, performance.now(), failure);
      return failure;
    },
    hasSetup: resources !== undefined,
    open: async () => resources?.open(),
    close: async (options) => resources?.close(options),
  };
}
