import { missingMethod } from '../core/dispatch/missing.js';
import { now } from '../core/dispatch/observers.js';
import { hasSpans, withSpans } from '../core/dispatch/spans.js';
import { NotFound } from '../core/errors/errors.js';
import { allMethods } from '../manifest/lookup.js';
import type { Manifest, TopicManifest } from '../manifest/manifest.types.js';
import { CallRecord } from './call-record.js';
import type { Backend, Caller, Endpoint, Invocation, Policy } from './endpoint.types.js';
import { checkExposure } from './exposure.js';
import { type Entrance, invoke, report } from './invoke.js';
import { withOfferedTexts } from './language.js';
import { offeredNames, withOnly } from './offer.js';
import { explain } from './problems.js';
import { Resources } from './resources.js';
import { targetFinder } from './targets.js';

/** Opens a backend to the callers that `policy` describes. It throws if they must not have it. */
export function createEndpoint(backend: Backend, given: Policy, shared?: Resources): Endpoint {
  const { isRemote, formatRouteError } = backend;
  const translations = given.transport === 'cli' ? undefined : backend.outline.translations;
  const policy = { ...given, isGateway: isRemote, translations };
  const offered = offeredNames(policy.readonly ? backend.manifest() : backend.outline, policy); // an outline has no marks;
  const outline = withOnly(backend.outline, offered);
  let whole: Manifest | undefined;
  const manifest = (): Manifest => {
    whole ??= withOfferedTexts(withOnly(backend.manifest(), offered), backend.manifest());
    return whole;
  };
  if (!policy.isTrusted) checkExposure(manifest(), policy);
  const methodsOf = ({ methods }: TopicManifest): string[] => methods.map(({ name }) => name);
  const missing = (name: string): Error => {
    const error = missingMethod(outline, methodsOf, name);
    return policy.hidesNames && error instanceof NotFound ? new NotFound(error.message) : error;
  };
  // A method may call a sibling that is not on offer, and that one's secrets count too.
  const findAny = targetFinder(backend, missing);
  const find: typeof findAny = (name) => {
    if (offered && !offered.has(name)) throw missing(name);
    return findAny(name);
  };
  const resources = shared ?? (backend.setup && new Resources(backend, policy));
  const observers = [...(backend.observers ?? []), ...(policy.observers ?? [])];
  const entrance = { backend, policy, find, findAny, resources, observers };
  const names = hasSpans(observers)
    ? new Set(allMethods(outline).map(({ fullName }) => fullName))
    : undefined;
  /** Runs `work` with the entrance of one call, whose observers are its spans. */
  function traced<TResult>(
    name: string,
    caller: Caller,
    work: (own: Entrance) => TResult,
  ): TResult {
    const method = names?.has(name) ? name : undefined;
    const start = {
      method,
      transport: caller.transport ?? policy.transport,
      headers: caller.headers,
    };
    return withSpans(observers, start, (told) => work({ ...entrance, observers: told }));
  }
  const explainOutside: Endpoint['explain'] = (error, caller) =>
    explain(error, policy, caller, new CallRecord(findAny, caller.secrets));
  return {
    isRemote,
    outline,
    manifest,
    formatRouteError,
    missing,
    method: (name) => find(name).method,
    invoke: (invocation: Invocation<unknown>) =>
      (names && !invocation.completing
        ? traced(invocation.method, invocation, (own) => invoke(own, invocation))
        : invoke(entrance, invocation)) as Promise<never>, // typed by its overloads
    explain: explainOutside,
    refuse(method, error, caller) {
      const failure = explainOutside(error, caller);
      if (observers.length > 0 && failure !== error)
        traced(method, caller, (own) => report(own, method, caller, now(), failure));
      return failure;
    },
    share: (own) =>
      createEndpoint({ ...backend, outline, manifest }, { ...policy, ...own }, resources),
    hasSetup: resources !== undefined,
    open: async () => resources?.open(),
    close: async (options) => resources?.close(options),
  };
}
