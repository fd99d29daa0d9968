/** How callers reach an API: its security schemes and headers, and the shape of errors on its routes. */

import { middlewareOf } from '../core/call/method-middleware.js';
import type { ApiDefinition, MountedMethod } from '../core/call/mounted.types.js';
import { describedLayers } from '../core/declare/middleware.js';
import { toNode } from '../core/specs/to-node.js';
import { deepCopy } from '../core/values/deep-copy.js';
import { compact } from './compact.js';
import { isRequired, jsonSchemaOf } from './json-schema/convert.js';
import type { HeaderManifest, Manifest, SecurityManifest } from './manifest.types.js';

export function securityOf(mounted: MountedMethod): SecurityManifest[] {
  return describedLayers(middlewareOf(mounted))
    .map(({ security, optional }) =>
      compact({ schemes: Object.keys(security), optional: optional || undefined }),
    )
    .filter(({ schemes }) => schemes.length > 0);
}

/** Of two headers with one name, in any letter case, the inner one counts unless only the outer is required. */
export function headersOf(mounted: MountedMethod): HeaderManifest[] {
  const byName = new Map<string, HeaderManifest>();
  for (const { headers } of describedLayers(middlewareOf(mounted))) {
    for (const [name, spec] of Object.entries(headers ?? {})) {
      const node = toNode(spec, { unknown: 'strip' });
      const { description, ...schema } = jsonSchemaOf(node, 'input');
      const required = isRequired(node, 'input');
      if (required || !byName.get(name.toLowerCase())?.required)
        byName.set(name.toLowerCase(), compact({ name, required, description, schema }));
    }
  }
  return [...byName.values()];
}

export function securitySchemesOf({ securitySchemes }: ApiDefinition): Manifest['securitySchemes'] {
  return Object.keys(securitySchemes).length > 0 ? deepCopy(securitySchemes) : undefined;
}

export function routeErrorsOf({ routeErrors }: ApiDefinition): Manifest['routeErrors'] {
  if (!routeErrors) return undefined;
  const { status, spec, format } = routeErrors;
  const schema = spec ? jsonSchemaOf(toNode(spec, { unknown: 'strip' }), 'output') : {};
  return compact({ status: status && { ...status }, schema: format && schema });
}
