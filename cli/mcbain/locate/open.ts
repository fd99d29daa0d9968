import type { Endpoint, Policy } from '../../../src/endpoint/endpoint.types.js';
import { localEndpoint } from '../../../src/endpoint/local.js';
import { serverUrl } from '../../program/remote/address.js';
import { findApi } from './find-api.js';
import type { Target } from './target.js';

/** The API that a target names, in a module or behind a server. Only a server needs `headers`. */
export async function openEndpoint(
  target: Target,
  cwd: string,
  headers: () => readonly string[],
  policy?: Pick<Partial<Policy>, 'env' | 'transport'>,
): Promise<Endpoint> {
  const url = target.module === undefined ? undefined : serverUrl(target.module, cwd);
  if (url === undefined)
    return localEndpoint(await findApi(target, cwd), {
      transport: 'cli',
      isTrusted: true,
      ...policy,
    });
  return (await import('../../program/remote/endpoint.js')).remoteEndpoint(url, headers());
}
