/** Calls from one method to another. */

import type { ApiDefinition, MountedMethod, MountedTopic, Runner } from '../call/mounted.types.js';
import { createRunner } from '../call/runner.js';
import type { CallScope } from '../call/scope.js';
import { CallState } from '../call/state.js';
import type { AnyMethod } from '../declare/method.types.js';
import { isMethod } from '../declare/topic.js';
import { throwIfFailed } from '../errors/ending.js';
import { NotFound } from '../errors/errors.js';
import { Observation } from '../observe/observers.js';
import { isThenable } from '../values/type-guards.js';
import { findMethod, runnerOf } from './dispatch.js';

const mountsByMethod = new WeakMap<ApiDefinition, Map<unknown, MountedMethod[]>>();

/** A method listed in several topics is reached in the caller's own, if it is there. */
function findMount(caller: MountedMethod, { name, '~method': method }: AnyMethod): MountedMethod {
  let index = mountsByMethod.get(caller.api);
  if (!index) {
    index = new Map();
    for (const mounted of caller.api.methods.values()) {
      const declared = mounted.method.unnamed ?? mounted.method;
      index.set(declared, [...(index.get(declared) ?? []), mounted]);
    }
    mountsByMethod.set(caller.api, index);
  }
  const mounts = index.get(method.unnamed ?? method);
  const mounted = mounts?.find(({ topic }) => topic === caller.topic) ?? mounts?.[0];
  if (mounted) return mounted;
  throw new NotFound(`No topic of ${caller.api.name} lists this method named ${name}`);
}

export function findSibling(caller: MountedMethod, target: string | AnyMethod): MountedMethod {
  // A method of an inner API knows only that API, and its names.
  const own = caller.inner && caller.mounts?.get(findSibling(caller.inner, target));
  if (own) return own;
  if (!isMethod(target)) return findMethod(caller.api, target);
  return caller.api.adopt?.(target) ?? findMount(caller, target);
}

function topicAndAncestors(topic: MountedTopic | undefined): MountedTopic[] {
  return topic ? [topic, ...topicAndAncestors(topic.parent)] : [];
}

/** The caller is already inside the middleware of the API, and of the topics that the two share. */
function siblingRunner(caller: MountedMethod | undefined, sibling: MountedMethod): Runner {
  if (!caller) return runnerOf(sibling);
  const around = topicAndAncestors(caller.topic);
  const shared =
    topicAndAncestors(sibling.topic).find((topic) => around.includes(topic)) ?? sibling.api;
  const passed = shared.use.length;
  if (passed === 0) return runnerOf(sibling);
  sibling.innerRunners ??= [];
  sibling.innerRunners[passed] ??= createRunner(sibling, passed);
  return sibling.innerRunners[passed];
}

/** Rethrows an error of a call that a method made. The outer caller did nothing wrong. */
export function rethrowAsMethodFault(error: unknown, { state }: CallScope): never {
  state.root.noteSiblingError(error);
  throw error;
}

/** Runs a call that another has made in `parent`. Without a `caller`, it passes all its middleware. */
export function runSibling(
  caller: MountedMethod | undefined,
  sibling: MountedMethod,
  params: unknown,
  parent: CallScope,
): unknown {
  const { name: method, api } = sibling;
  const state = new CallState(method, 'sibling', parent.state.options, parent);
  state.caller = caller;
  state.root.noteParams(method, params, 'given');
  if (api.observers.length > 0)
    state.observation = new Observation(
      api.observers,
      {
        method,
        transport: 'sibling',
        exists: true,
        headers: undefined,
      },
      state,
    );
  return state.run(() => siblingRunner(caller, sibling)(params, state.scope));
}

export const callSibling: ApiDefinition['callSibling'] = (caller, target, params, scope) => {
  const rethrow = (error: unknown): never => rethrowAsMethodFault(error, scope);
  try {
    throwIfFailed(scope.aborted);
    const result = runSibling(caller, findSibling(caller, target), params, scope);
    return isThenable(result) ? result.then(undefined, rethrow) : result;
  } catch (error) {
    return rethrow(error);
  }
};
