/** Keeps a secret out of the log when its request misses the route, by a typing slip or a stray slash. */

import { namesInPaths } from '../../../endpoint/input/dot-segments.js';
import { Secrets } from '../../../endpoint/secrets/secrets.js';
import { allMethods } from '../../../manifest/lookup.js';
import type { Manifest, MethodManifest } from '../../../manifest/manifest.types.js';
import { holdsSecret } from '../../../manifest/options.js';
import { paramsOf, paramsSchema } from '../../../manifest/params-schema.js';
import { normalizePath } from './paths.js';

function hasSecretInPath(method: MethodManifest): boolean {
  const names = namesInPaths(method);
  const params = paramsOf(method).filter(({ name }) => names.includes(name));
  return params.length > 0 && holdsSecret(paramsSchema({ ...method, params, signatures: [] }));
}

/**
 * If a route has a secret in its path, any segment of an unknown path may be that secret, unless the
 * API declares it as a name. The function that this returns gives those segments, or else undefined.
 */
export function pathSecrets(
  manifest: Manifest,
  base: string,
): (path: string) => Secrets | undefined {
  const methods = allMethods(manifest);
  if (!methods.some(hasSecretInPath)) return () => undefined;
  const declared = new Set([
    ...base.split('/'),
    ...methods.flatMap(({ fullName, routes = [] }) => [
      ...fullName.split(manifest.separator),
      ...routes.flatMap(({ path }) => path.split('/')),
    ]),
  ]);
  return (path) => {
    const secrets = new Secrets();
    const segments = `${path}/${normalizePath(path)}`.split('/');
    secrets.add(segments.filter((segment) => !declared.has(segment)));
    return secrets;
  };
}
