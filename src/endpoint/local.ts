import type { AnyApi } from '../core/api/api.types.js';
import { isApi } from '../core/api/create-api.js';
import { findMethod, runnerOf } from '../core/api/dispatch.js';
import { isErrorOf } from '../core/call/own-errors.js';
import { resultNode, validatorsOf } from '../core/call/schemas.js';
import { compileJson } from '../core/compile/emit-json.js';
import { throwDefinitionError } from '../core/errors/declaring.js';
import type { MakeReady } from '../core/values/json-ready.js';
import type { Manifest } from '../manifest/manifest.types.js';
import { methodManifest, methodOutline } from '../manifest/method-manifest.js';
import { buildManifest, toManifest } from '../manifest/to-manifest.js';
import { endpointOf } from './endpoint.js';
import type { Backend, Endpoint, Policy } from './endpoint.types.js';
import { routeErrorFormatter } from './output/route-errors.js';
import { runCompleter } from './run-completer.js';

/** An API in this process. */
export function localBackend(api: AnyApi): Backend {
  if (!isApi(api)) throwDefinitionError('Cannot serve', 'the first argument must be an API.');
  let manifest: Manifest | undefined;
  return {
    isRemote: false,
    setup: api['~api'].setup,
    ready: api['~api'].ready,
    observers: api['~api'].observers,
    formatRouteError: routeErrorFormatter(api['~api']),
    outline: buildManifest(api, methodOutline),
    manifest() {
      manifest ??= toManifest(api);
      return manifest;
    },
    method(name) {
      const mounted = api['~api'].methods.get(name);
      return mounted && methodManifest(mounted);
    },
    // Unlike `api.call`, this does not look at the signal first, which a server makes only on demand.
    call: (name, params, { scope }) => runnerOf(findMethod(api['~api'], name))(params, scope),
    declares: (error, name) => isErrorOf(error, api['~api'].methods.get(name)),
    makeReadyFor(name) {
      const mounted = findMethod(api['~api'], name);
      let makeReady: MakeReady | undefined;
      return (value) => {
        makeReady ??= compileJson(resultNode(mounted), validatorsOf(mounted));
        return makeReady(value);
      };
    },
    complete: (question, { scope }) =>
      runCompleter(findMethod(api['~api'], question.method), question, scope),
  };
}

export function localEndpoint(api: AnyApi, policy: Policy): Endpoint {
  return endpointOf(localBackend(api), policy);
}
