import type { AnyApi } from '../dispatch/api.types.js';
import { findRoute } from '../dispatch/dispatch.js';
import { methodManifest, methodOutline } from '../manifest/method-manifest.js';
import { buildManifest } from '../manifest/to-manifest.js';
import type { Endpoint } from './endpoint.types.js';

export function localEndpoint(api: AnyApi): Endpoint {
  return {
    isRemote: false,
    outline: buildManifest(api, methodOutline),
    method: (name) => methodManifest(findRoute(api['~api'], name)),
    call: api.dispatch,
  };
}
