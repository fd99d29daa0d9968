/** Finds a method by name or by value, and runs it. */
import type { AnyMethod } from '../declare/method.types.js';
import { NotFound } from '../errors/errors.js';
import type { CallSibling } from './call.js';
import type { CallOptions } from './call.types.js';
import { missingMethod } from './missing.js';
import type { ApiDefinition, Route, Runner } from './route.types.js';
import { createRunner } from './runner.js';
import { isAsync } from './schemas.js';

export function findRoute(api: ApiDefinition, name: unknown): Route {
  const route = api.routes.get(name);
  if (route) return route;
  throw missingMethod(api, (topic) => topic.routes.map(({ method }) => method.name), name);
}

export function runnerOf(route: Route): Runner {
  route.run ??= createRunner(route, callSibling);
  return route.run;
}

export function runRoute(route: Route, params: unknown, options: CallOptions | undefined): unknown {
  const signal = options?.signal;
  if (!signal?.aborted) return runnerOf(route)(params, options);
  if (isAsync(route)) return Promise.reject(signal.reason);
  throw signal.reason;
}

const routesByMethod = new WeakMap<ApiDefinition, Map<unknown, Route[]>>();

/** A method listed in several topics is reached in the caller's own, if it is there. */
function routeOfMethod(caller: Route, { name, '~method': method }: AnyMethod): Route {
  let index = routesByMethod.get(caller.api);
  if (!index) {
    index = new Map();
    for (const route of caller.api.routes.values()) {
      index.set(route.method, [...(index.get(route.method) ?? []), route]);
    }
    routesByMethod.set(caller.api, index);
  }
  const routes = index.get(method);
  const route = routes?.find(({ topic }) => topic === caller.topic) ?? routes?.[0];
  if (route) return route;
  throw new NotFound(`No topic of ${caller.api.name} lists this method named ${name}`);
}

const callSibling: CallSibling = ({ route, options }, target, params) => {
  const isMethod = typeof target === 'object' && target !== null && '~method' in target;
  const sibling = isMethod ? routeOfMethod(route, target) : findRoute(route.api, target);
  return runRoute(sibling, params, options);
};
