/** What a mounted method has from the middleware around it. */
import type { ErrorDefinition } from '../declare/method.types.js';
import { describedLayers } from '../declare/middleware.js';
import type { AnyMiddleware } from '../declare/middleware.types.js';
import type { SecurityScheme } from '../declare/security.js';
import { throwDefinitionError } from '../errors/declaring.js';
import type { ApiDefinition, MountedMethod } from './mounted.types.js';

export const TIMEOUT: ErrorDefinition = {
  code: 'Timeout',
  status: 504,
  description: 'The call took too long.',
};

/** All middleware of a method, outermost first: the API's, its topics', its own, then its guards. */
export function middlewareOf({ topic, method }: MountedMethod): readonly AnyMiddleware[] {
  const { use, guards } = method;
  return use.length > 0 || guards ? [...topic.use, ...use, ...(guards?.layers ?? [])] : topic.use;
}

/** The errors that a method and its middleware declare. Of two with one code, the inner one counts. */
export function errorsOf(mounted: MountedMethod): ErrorDefinition[] {
  const declared = describedLayers(middlewareOf(mounted)).flatMap(({ errors }) => errors);
  const timeout = mounted.method.timeout ? [TIMEOUT] : [];
  const byCode = new Map<string, ErrorDefinition>();
  for (const error of [...timeout, ...declared, ...mounted.method.errors]) {
    const outer = byCode.get(error.code);
    if (outer && outer.status !== error.status)
      throwDefinitionError(
        `Method ${mounted.name}`,
        `the error ${error.code} is declared with both status ${outer.status} and ${error.status}, by its middleware or itself.`,
      );
    byCode.set(error.code, {
      ...error,
      description: error.description || (outer?.description ?? ''),
    });
  }
  return [...byCode.values()];
}

const sortedJson = (scheme: SecurityScheme): string =>
  JSON.stringify(Object.entries(scheme).sort());

/** Checks what the API's middleware declares, and returns all its security schemes by name. */
export function collectSecurity(api: ApiDefinition): Record<string, SecurityScheme> {
  const schemes = new Map<string, SecurityScheme>();
  for (const mounted of api.methods.values()) {
    const layers = middlewareOf(mounted);
    if (mounted.method.timeout) errorsOf(mounted);
    if (layers.length === 0) continue;
    const described = describedLayers(layers);
    if (described.length > 0) errorsOf(mounted);
    for (const [name, scheme] of described.flatMap(({ security }) => Object.entries(security))) {
      const known = schemes.get(name) ?? scheme;
      if (known !== scheme && sortedJson(known) !== sortedJson(scheme))
        throwDefinitionError(
          `API ${api.name}`,
          `two different security schemes are named ${name}. Rename one.`,
        );
      schemes.set(name, known);
    }
  }
  return Object.fromEntries(schemes);
}
