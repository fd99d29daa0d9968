import type { AnyApi } from '../../../src/core/api/api.types.js';
import { endpointOf } from '../../../src/endpoint/endpoint.js';
import type { Backend, Endpoint, Policy } from '../../../src/endpoint/endpoint.types.js';
import { localBackend } from '../../../src/endpoint/local.js';
import type { Manifest } from '../../../src/manifest/manifest.types.js';
import { serverUrl } from '../../program/remote/address.js';
import { findApi } from './find-api.js';
import type { Target } from './target.js';

const COMMAND_LINE = { transport: 'cli', isTrusted: true } as const;

/** The API that a target names, in a module or behind a server. Only a server needs `headers`. */
export async function openBackend(
  target: Target,
  cwd: string,
  headers: () => readonly string[],
): Promise<Backend> {
  const url = target.module === undefined ? undefined : serverUrl(target.module, cwd);
  if (url === undefined) return localBackend(await findApi(target, cwd));
  return (await import('../../program/remote/endpoint.js')).remoteBackend(url, headers());
}

/** The same for the user of a command line. */
export async function openEndpoint(
  target: Target,
  cwd: string,
  headers: () => readonly string[],
  policy?: Pick<Partial<Policy>, 'env' | 'transport'>,
): Promise<Endpoint> {
  const backend = await openBackend(target, cwd, headers);
  return endpointOf(backend, { ...COMMAND_LINE, ...policy });
}

export async function manifestOfApi(api: AnyApi): Promise<Manifest> {
  return endpointOf(localBackend(api), COMMAND_LINE).manifest();
}
