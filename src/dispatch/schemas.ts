/** The valibot schemas that a method's declaration stands for. */
import { isAsyncFunction } from '../declare/check-spec.js';
import type { MethodDefinition } from '../declare/method.types.js';
import { isNode, type Node } from '../spec/node.js';
import type { Spec } from '../spec/spec.types.js';
import { objectNode, toNode } from '../spec/to-node.js';
import type { Route } from './route.types.js';

function hasAsyncSchema({ params, returns }: MethodDefinition): boolean {
  const specs = [...params.map((param) => param.spec), returns];
  return specs.some((spec) => isNode(spec) && spec.async);
}

/** Whether every call returns a promise. */
export function isAsync({ method }: Route): boolean {
  return isAsyncFunction(method.callback) || hasAsyncSchema(method);
}

export function paramNode({ api }: Route, spec: Spec): Node {
  return toNode(spec, { unknown: api.unknownParams });
}

export function paramsNode({ api, method }: Route): Node {
  const keys = method.params.map(({ name, spec }) => [name, spec] as const);
  return objectNode(keys, { unknown: api.unknownParams });
}

export function resultNode({ method }: Route): Node | undefined {
  return method.returns === undefined ? undefined : toNode(method.returns, { unknown: 'strip' });
}
