/** Calls from one method to another. */

import type { CallOptions } from '../declare/call.types.js';
import type { AnyMethod } from '../declare/method.types.js';
import { isMethod } from '../declare/topic.js';
import { NotFound } from '../errors/errors.js';
import { isThenable } from '../specs/node.js';
import { findMethod, runnerOf } from './dispatch.js';
import type { ApiDefinition, MountedMethod, MountedTopic, Runner } from './mounted.types.js';
import { observeCall } from './observers.js';
import { createRunner } from './runner.js';

const mountsByMethod = new WeakMap<ApiDefinition, Map<unknown, MountedMethod[]>>();

/** A method listed in several topics is reached in the caller's own, if it is there. */
function findMount(caller: MountedMethod, { name, '~method': method }: AnyMethod): MountedMethod {
  let index = mountsByMethod.get(caller.api);
  if (!index) {
    index = new Map();
    for (const mounted of caller.api.methods.values()) {
      index.set(mounted.method, [...(index.get(mounted.method) ?? []), mounted]);
    }
    mountsByMethod.set(caller.api, index);
  }
  const mounts = index.get(method);
  const mounted = mounts?.find(({ topic }) => topic === caller.topic) ?? mounts?.[0];
  if (mounted) return mounted;
  throw new NotFound(`No topic of ${caller.api.name} lists this method named ${name}`);
}

export function findSibling(caller: MountedMethod, target: string | AnyMethod): MountedMethod {
  if (!isMethod(target)) return findMethod(caller.api, target);
  return caller.api.adopt?.(target) ?? findMount(caller, target);
}

function topicAndAncestors(topic: MountedTopic | undefined): MountedTopic[] {
  return topic ? [topic, ...topicAndAncestors(topic.parent)] : [];
}

/** The caller is already inside the middleware of the API, and of the topics that the two share. */
function siblingRunner(caller: MountedMethod, sibling: MountedMethod): Runner {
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
export function rethrowAsMethodFault(error: unknown, options: CallOptions | undefined): never {
  options?.['~witness']?.sawSiblingError(error);
  throw error;
}

export const callSibling: ApiDefinition['callSibling'] = (caller, target, params, options) => {
  const rethrow = (error: unknown): never => rethrowAsMethodFault(error, options);
  try {
    options?.signal?.throwIfAborted();
    const sibling = findSibling(caller, target);
    options?.['~witness']?.sawParams(sibling.name, params, 'given');
    const run = siblingRunner(caller, sibling);
    const { observers } = caller.api;
    const result =
      observers.length > 0
        ? observeCall(caller.api, sibling.name, 'sibling', options, () => run(params, options))
        : run(params, options);
    return isThenable(result) ? result.then(undefined, rethrow) : result;
  } catch (error) {
    return rethrow(error);
  }
};
