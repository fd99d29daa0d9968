/** Builds the valibot schemas for a method's parameters and result. */
import * as v from 'valibot';
import type { MethodDefinition, ParamDefinition } from '../declare/method.types.js';
import { changesValue, reachable } from '../specs/libraries/structure.js';
import { childrenOf, isNode, type Node } from '../specs/node.js';
import type { Spec } from '../specs/spec.types.js';
import { type NodeOptions, objectNode, toNode, type UnknownParams } from '../specs/to-node.js';
import { isAsyncFunction, isPromise } from '../values/type-guards.js';
import type { ApiDefinition, MountedMethod } from './mounted.types.js';

export function allParams({ params, signatures }: MethodDefinition): ParamDefinition[] {
  return [params, ...signatures.map((signature) => signature.params)].flat();
}

export function isStream({ callback }: MethodDefinition): boolean {
  return Object.prototype.toString.call(callback) === '[object AsyncGeneratorFunction]';
}

/** Whether the method returns a promise even without middleware. */
export function isAsyncItself(method: MethodDefinition): boolean {
  const specs = [
    ...allParams(method).map((param) => param.spec),
    ...method.objectChecks.map(({ spec }) => spec),
    method.returns,
  ];
  return isAsyncFunction(method.callback) || specs.some((spec) => isNode(spec) && spec.async);
}

function hasMiddleware({ method, topic }: MountedMethod): boolean {
  return topic.use.length + method.use.length > 0 || method.guards !== undefined;
}

/** Whether every call returns a promise. */
export function isAsync(mounted: MountedMethod): boolean {
  return hasMiddleware(mounted) || isAsyncItself(mounted.method);
}

/** The API that declared a method. Its rules on parameters and results hold, also where it is a topic of another. */
export function declaringApi(mounted: MountedMethod): ApiDefinition {
  return mounted.inner ? declaringApi(mounted.inner) : mounted.api;
}

/** The precompiled validators of the outermost API that has any. */
export function validatorsOf({ api, inner }: MountedMethod): ApiDefinition['validators'] {
  return api.validators ?? (inner && validatorsOf(inner));
}

function nodeOptionsOf(mounted: MountedMethod): NodeOptions {
  const { method, name } = mounted;
  return {
    unknown: declaringApi(mounted).unknownParams,
    method: name,
    mayAwait: method.use.length > 0 || method.guards !== undefined || isAsyncItself(method),
  };
}

export function paramNode(mounted: MountedMethod, spec: Spec): Node {
  return toNode(spec, nodeOptionsOf(mounted));
}

/** The spec of the parameters that the method does not name, if a loose object allows them. */
export function otherParamsOf({ objectChecks }: MethodDefinition): Spec | undefined {
  return objectChecks.find(({ otherKeys }) => otherKeys)?.otherKeys;
}

export function unknownParamsOf(mounted: MountedMethod): UnknownParams {
  return otherParamsOf(mounted.method) ? 'keep' : declaringApi(mounted).unknownParams;
}

/** The common parameters, then those of each signature. With signatures, each part ignores the rest. */
export function paramsNodes(mounted: MountedMethod): Node[] {
  const { params, signatures, objectChecks } = mounted.method;
  const checkedTogether = new Set(objectChecks.flatMap(({ names }) => names));
  const unknown = signatures.length > 0 ? 'strip' : unknownParamsOf(mounted);
  return [params, ...signatures.map((signature) => signature.params)].map((part) =>
    objectNode(
      part.map(({ name, spec, options: { secret } }) => {
        if (checkedTogether.has(name)) return [name, v.optional(v.unknown())];
        return [name, secret ? toNode(spec, { ...nodeOptionsOf(mounted), secret }) : spec];
      }),
      nodeOptionsOf(mounted),
      unknown,
    ),
  );
}

/** The object schemas that validate some parameters together. `paramsNodes` lets those through. */
export function objectCheckNodes(mounted: MountedMethod): Node[] {
  const { objectChecks, params } = mounted.method;
  return objectChecks.map(({ names, spec }) => {
    const secret = params.some(({ name, options }) => options.secret && names.includes(name));
    return toNode(spec, { ...nodeOptionsOf(mounted), secret });
  });
}

export function resultNode(mounted: MountedMethod): Node | undefined {
  const { returns } = mounted.method;
  const mayAwait = nodeOptionsOf(mounted).mayAwait || isStream(mounted.method);
  return returns === undefined
    ? undefined
    : toNode(returns, { unknown: 'strip', mayAwait, method: mounted.name });
}

function transformsItself(node: Node): boolean {
  if (node.standard) return changesValue(node.standard);
  return (
    node.kind === 'transformation' || node.default !== undefined || node.fallback !== undefined
  );
}

/** The schema that `v.lazy` gives without a value, if it gives one. */
function lazyTarget({ getter }: Node): Node | undefined {
  try {
    const target: unknown = getter?.(undefined);
    if (isPromise(target)) target.catch(() => {});
    return isNode(target) ? target : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a schema has a transform or a default, so that skipping it would change the result. */
export function transformsValue(root: Node): boolean {
  // A getter may build a new schema on each call, so each is followed once.
  const getters = new Set<unknown>();
  const nodes = reachable([root], (node) => {
    if (!node.getter || node.pipe || getters.has(node.getter)) return childrenOf(node);
    getters.add(node.getter);
    return [...childrenOf(node), lazyTarget(node)];
  });
  return [...nodes].some(transformsItself);
}
