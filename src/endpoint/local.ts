import type { AnyApi } from '../core/dispatch/api.types.js';
import { findMethod, runnerOf } from '../core/dispatch/dispatch.js';
import { methodManifest, methodOutline } from '../manifest/method-manifest.js';
import { buildManifest, toManifest } from '../manifest/to-manifest.js';
import type { Endpoint } from './endpoint.types.js';
import { runCompleter } from './run-completer.js';

export function localEndpoint(api: AnyApi): Endpoint {
  return {
    isRemote: false,
    outline: buildManifest(api, methodOutline),
    manifest: () => toManifest(api),
    method: (name) => methodManifest(findMethod(api['~api'], name)),
    // Unlike `api.call`, this does not look at the signal first, which a server makes only on demand.
    call: (name, params, options) => runnerOf(findMethod(api['~api'], name))(params, options),
    complete: (question, options) =>
      runCompleter(findMethod(api['~api'], question.method), question, options),
  };
}
