import { COMPLETION_TIMEOUT_MS, toAnswer } from '../../../src/complete/answer.js';
import { BadRequest, McBainError } from '../../../src/core/errors/errors.js';
import { endpointOf } from '../../../src/endpoint/endpoint.js';
import type { Backend, Endpoint } from '../../../src/endpoint/endpoint.types.js';
import { COMPLETE_PATH, pathOf, withoutCredentials } from '../../../src/endpoint/wire-format.js';
import { allMethods } from '../../../src/manifest/lookup.js';
import { readManifest } from '../../../src/manifest/read-manifest.js';
import { bodyOf } from '../../../src/transports/client/body.js';
import { request } from '../../../src/transports/client/request.js';
import { parseHeaders } from '../input/headers.js';
import { isBrokerUrl } from './address.js';
import { nodeFetch } from './node-fetch.js';

const MAX_MANIFEST_BYTES = 64 * 2 ** 20;
const MANIFEST_TIMEOUT_MS = 30_000;

/** An API behind a server. Each header is `Name: value`. */
export async function remoteBackend(
  url: string,
  headerLines: readonly string[],
  timeout = MANIFEST_TIMEOUT_MS,
): Promise<Backend> {
  if (isBrokerUrl(url))
    return (await import('./broker.js')).brokerBackend(url, parseHeaders(headerLines), timeout);
  const shown = withoutCredentials(url);
  if (!URL.canParse(url) || /^http.*[?#]/i.test(url))
    throw new BadRequest(`${shown} is not the URL of a server, like http://127.0.0.1:3000.`);
  const headers = parseHeaders(headerLines);
  const given = await request(`${url}/manifest.json`, {
    fetch: nodeFetch(url, MAX_MANIFEST_BYTES),
    headers,
    timeout,
  }).catch((cause) => {
    if (!(cause instanceof McBainError) || cause.code === 'TransportError') throw cause;
    throw new McBainError(`Cannot get the manifest of ${shown}: ${cause.message}`, {
      status: cause.status,
      code: cause.code,
      cause,
    });
  });
  const manifest = readManifest(given, `${shown}/manifest.json`);
  const methods = new Map(allMethods(manifest).map((method) => [method.fullName, method]));
  const fetch = nodeFetch(url);
  return {
    isRemote: true,
    outline: manifest,
    manifest: () => manifest,
    method: (name) => methods.get(name),
    complete: async (params) =>
      toAnswer(
        await request(url + COMPLETE_PATH, {
          fetch: nodeFetch(url, MAX_MANIFEST_BYTES),
          headers,
          body: bodyOf(params),
          timeout: COMPLETION_TIMEOUT_MS,
        }),
      ),
    call: (name, params, { invocation, scope }) =>
      request(`${url}/${pathOf(name, manifest.separator)}`, {
        fetch,
        headers,
        body: bodyOf(params),
        signal: scope.signal,
        dryRun: invocation.dryRun,
        onExitCode(code) {
          if (/^\d+$/.test(`${code}`)) invocation.setExitCode?.(Math.min(Number(code), 255));
        },
        streamsBytes: invocation.takesBytes,
      }),
  };
}

/** The same for the user of a command line. */
export async function remoteEndpoint(
  ...given: Parameters<typeof remoteBackend>
): Promise<Endpoint> {
  return endpointOf(await remoteBackend(...given), { transport: 'cli', isTrusted: true });
}
