/** What an API says about its routes as a whole. */

import type { ApiDefinition } from '../call/mounted.types.js';
import { checkSpec } from '../declare/check-spec.js';
import { shapeOfPath } from '../declare/route.js';
import type { RouteErrors } from '../declare/route-errors.types.js';
import { checkKeys, checkType, throwDefinitionError } from '../errors/declaring.js';
import { isHash } from '../values/type-guards.js';

export function checkRouteErrors(where: string, routeErrors: RouteErrors): void {
  checkKeys(`${where}: routeErrors`, 'key', routeErrors, ['status', 'spec', 'format']);
  const { status = {}, spec, format } = routeErrors;
  const isErrorStatus = (one: unknown): boolean => /^[45]\d\d$/.test(JSON.stringify(one));
  if (!isHash(status) || !Object.values(status).every(isErrorStatus))
    throwDefinitionError(
      where,
      'routeErrors.status must give a status from 400 to 599 for each code, as in { BadRequest: 422 }.',
    );
  if (format !== undefined || spec !== undefined)
    checkType(where, 'routeErrors.format', format, 'function');
  if (spec !== undefined) checkSpec(`${where}: routeErrors.spec`, spec);
}

export function refuseAmbiguousRoutes(api: ApiDefinition): void {
  const owners = new Map<string, string>();
  for (const { name, method } of api.methods.values()) {
    if (method.routes.length === 0) continue;
    for (const { verb, path } of method.routes) {
      const [key, own] = [`${verb} ${shapeOfPath(path)}`, `${verb} ${path} of ${name}`];
      if (owners.has(key))
        throwDefinitionError(
          `API ${api.name}`,
          `the routes ${owners.get(key)} and ${own} cannot be told apart.`,
        );
      owners.set(key, own);
    }
  }
}
