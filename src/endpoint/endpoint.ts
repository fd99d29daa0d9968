import { missingMethod } from '../core/api/missing.js';
import { NotFound } from '../core/errors/errors.js';
import { CLOSE_TIMEOUT_MS, graceFor, Shutdown } from '../core/lifecycle/shutdown.js';
import { allMethods } from '../manifest/lookup.js';
import type { Manifest, TopicManifest } from '../manifest/manifest.types.js';
import { EndpointCall } from './call.js';
import type { Backend, Endpoint, EndpointState, Invocation, Policy } from './endpoint.types.js';
import { withOfferedTexts } from './errors/language.js';
import { Failure } from './errors/problems.js';
import { checkExposure } from './exposure.js';
import { healthCheck } from './health.js';
import { invoke } from './invoke.js';
import { offeredNames, withOnly } from './offer.js';
import { Places } from './overload.js';
import { Resources } from './resources.js';
import { shuttingDown } from './shutdown.js';
import { targetFinder } from './targets.js';

/** Opens a backend to the callers that `policy` describes. It throws if they must not have it. */
export function endpointOf(
  backend: Backend,
  given: Policy,
  shared?: Pick<EndpointState, 'resources' | 'shutdown' | 'places' | 'isOffered'>,
): Endpoint {
  const { isRemote, formatRouteError } = backend;
  const translations = given.transport === 'cli' ? undefined : backend.outline.translations;
  const isLocal = given.isTrusted && ['cli', 'test'].includes(given.transport);
  const policy = { internal: isLocal, ...given, isGateway: isRemote, translations };
  const offered = offeredNames(policy.readonly ? backend.manifest() : backend.outline, policy); // an outline has no marks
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
    if (offered ? !offered.has(name) : shared && !shared.isOffered(name)) throw missing(name);
    return findAny(name);
  };
  let names = offered;
  const isOffered = (name: string): boolean => {
    names ??= new Set(allMethods(outline).map(({ fullName }) => fullName));
    return names.has(name);
  };
  const { resources, shutdown, places } = shared ?? {
    resources: backend.setup && new Resources(backend, policy),
    shutdown: new Shutdown(),
    places: new Places(policy.maxCalls),
  };
  const observers = [...(backend.observers ?? []), ...(policy.observers ?? [])];
  const state = {
    backend,
    policy,
    find,
    findAny,
    isOffered,
    resources,
    shutdown,
    places,
    observers,
  };
  const drain: Endpoint['drain'] = ({ timeout = policy.closeTimeout, until } = {}) => {
    const grace = graceFor(allMethods(backend.manifest()).some(({ undoable }) => undoable));
    return shutdown.drain({ timeout: timeout ?? CLOSE_TIMEOUT_MS, grace, until });
  };
  return {
    isRemote,
    outline,
    manifest,
    formatRouteError,
    missing,
    method: (name) => find(name).method,
    invoke: (invocation: Invocation<unknown>) => invoke(state, invocation) as Promise<never>, // typed by its overloads
    explain: (error, caller, method = '') => new EndpointCall(state, method, caller).explain(error),
    report: (error, caller, method = '') =>
      new EndpointCall(state, method, caller).tellOwner(error),
    refuse(method, error, caller, unlogged) {
      if (error instanceof Failure) return error;
      const call = new EndpointCall(state, unlogged?.redact(method) ?? method, caller);
      // The caller is told of what it sent, and only observers are not.
      const failure = call.explain(error);
      call.secrets ??= unlogged;
      call.observe();
      call.conclude({ error });
      return failure;
    },
    share: (own) => endpointOf({ ...backend, outline, manifest }, { ...policy, ...own }, state),
    checkLoad: () => places.check(),
    isReady: healthCheck(backend, resources),
    hasSetup: resources !== undefined,
    async open() {
      if (shutdown.isRefusing) throw shuttingDown();
      await resources?.open();
    },
    shutdown,
    drain,
    async close({ now } = {}) {
      await (now ? shutdown.drain({ timeout: 0, grace: 0 }) : drain());
      await resources?.close();
    },
  };
}
