/** Finds a method by name, and runs it. */
import type { CallOptions } from '../declare/call.types.js';
import { missingMethod } from './missing.js';
import type { ApiDefinition, Route, Runner } from './mounted.types.js';
import { createRunner } from './runner.js';
import { isAsync } from './schemas.js';

export function findRoute(api: ApiDefinition, name: unknown): Route {
  const route = api.routes.get(name);
  if (route) return route;
  throw missingMethod(api, (topic) => topic.routes.map(({ method }) => method.name), name);
}

export function runnerOf(route: Route): Runner {
  route.run ??= createRunner(route, 0);
  return route.run;
}

/** Runs a method unless the caller has already given up. */
export function runRoute(route: Route, params: unknown, options: CallOptions | undefined): unknown {
  const signal = options?.signal;
  if (!signal?.aborted) return runnerOf(route)(params, options);
  if (isAsync(route)) return Promise.reject(signal.reason);
  throw signal.reason;
}
