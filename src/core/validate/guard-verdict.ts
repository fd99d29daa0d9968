/**
 * Fails closed when a user's function in a synchronous schema returns a promise or another thenable.
 * It is truthy, so an async predicate would accept everything.
 */

import { DefinitionError } from '../errors/faults.js';
import type { Dataset, Node, RunConfig } from '../specs/node.js';
import { isPromise, isThenable } from '../values/type-guards.js';

/** Prevents an unhandled rejection. A lazy thenable, such as a query builder, is not started. */
function ignoreRejection(value: unknown): void {
  if (isPromise(value)) value.then(undefined, () => {});
}

export function refuseThenable<TValue>(value: TValue, subject: string, advice: string): TValue {
  if (!isThenable(value)) return value;
  // Nothing will wait for it, and a `then` that throws becomes a rejection here.
  Promise.resolve(value).catch(() => {});
  throw new DefinitionError(`A synchronous ${subject} returned a promise. Use ${advice} instead.`);
}

/** These actions of valibot's have a `requirement` that is a function, but not the user's. */
const BUILT_IN_TESTS = /^(?:integer|safe_integer|finite|url|credit_card|imei|isbn)$/;

/** The property that holds the user's function, if its result decides something. */
export function verdictProperty(node: Node): 'requirement' | 'check' | 'operation' | undefined {
  if (node.async || node.pipe) return undefined;
  if (typeof node.check === 'function') return 'check';
  if (/^(?:filter_items|find_item|sort_items)$/.test(node.type)) return 'operation';
  const isUsers = typeof node.requirement === 'function' && !BUILT_IN_TESTS.test(node.type);
  return isUsers ? 'requirement' : undefined;
}

const ADVICE = {
  requirement: 'v.checkAsync',
  check: 'v.customAsync',
  operation: 'v.transformAsync',
} as const;

function refusingThenables(given: unknown, subject: string, advice: string): unknown {
  if (typeof given !== 'function') return given;
  return function (this: unknown, ...args: unknown[]): unknown {
    return refuseThenable(Reflect.apply(given, this, args), subject, advice);
  };
}

export function guardVerdict(node: Node): Node {
  const property = verdictProperty(node);
  if (!property) return node;
  return { ...node, [property]: refusingThenables(node[property], 'check', ADVICE[property]) };
}

/** Whether a function supplies the value, and a promise is not what the schema asks for. */
export function computesValue(node: Node): boolean {
  const isComputed = typeof node.default === 'function' || typeof node.fallback === 'function';
  return isComputed && !node.async && !node.standard && (node.wrapped ?? node).type !== 'promise';
}

export function guardDefault(node: Node): Node {
  if (!computesValue(node)) return node;
  return {
    ...node,
    default: refusingThenables(node.default, 'default', 'v.optionalAsync'),
    fallback: refusingThenables(node.fallback, 'fallback', 'v.fallbackAsync'),
  };
}

/** `v.rawTransform` can add issues, which an async function would do too late. */
export function guardRawTransform(node: Node): Node {
  if (node.async) return node;
  return {
    ...node,
    '~run'(dataset: Dataset, config: RunConfig): Dataset {
      const input = dataset.value;
      const result = node['~run'](dataset, config);
      if (result.value !== input) refuseThenable(result.value, 'transform', 'v.rawTransformAsync');
      return result;
    },
  };
}

/**
 * A transformation gives no verdict, and its type says that the output is a promise. So that stays
 * a value, which may be dropped when another parameter fails.
 */
export function guardTransform(node: Node): Node {
  const { operation } = node;
  if (node.async || typeof operation !== 'function') return node;
  return {
    ...node,
    operation(...args: unknown[]): unknown {
      const output: unknown = Reflect.apply(operation, this, args);
      ignoreRejection(output);
      return output;
    },
  };
}
