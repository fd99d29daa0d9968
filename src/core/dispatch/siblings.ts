/** Calls from one method to another. */
import type { AnyMethod } from '../declare/method.types.js';
import { blameMethod } from '../errors/blame.js';
import { NotFound } from '../errors/errors.js';
import { isThenable } from '../specs/node.js';
import { findRoute, runnerOf } from './dispatch.js';
import type { ApiDefinition, MountedTopic, Route, Runner } from './mounted.types.js';
import { createRunner } from './runner.js';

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

export function findSibling(caller: Route, target: string | AnyMethod): Route {
  const isMethod = typeof target === 'object' && target !== null && '~method' in target;
  return isMethod ? routeOfMethod(caller, target) : findRoute(caller.api, target);
}

function lineage(topic: MountedTopic | undefined): MountedTopic[] {
  return topic ? [topic, ...lineage(topic.parent)] : [];
}

/** The caller is already inside the middleware of the API, and of the topics that the two share. */
function siblingRunner(caller: Route, sibling: Route): Runner {
  const around = lineage(caller.topic);
  const shared = lineage(sibling.topic).find((topic) => around.includes(topic)) ?? sibling.api;
  const passed = shared.use.length;
  if (passed === 0) return runnerOf(sibling);
  sibling.innerRunners ??= [];
  sibling.innerRunners[passed] ??= createRunner(sibling, passed);
  return sibling.innerRunners[passed];
}

export const callSibling: ApiDefinition['callSibling'] = (caller, target, params, options) => {
  try {
    options?.signal?.throwIfAborted();
    const result = siblingRunner(caller, findSibling(caller, target))(params, options);
    return isThenable(result) ? result.then(undefined, blameMethod) : result;
  } catch (error) {
    return blameMethod(error);
  }
};
