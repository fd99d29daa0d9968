import * as v from 'valibot';
import { asNode, isNode, type Node, pipeOf } from './node.js';
import { typeOfRules } from './read-rules.js';
import { constraintRule, presenceRule, typeRule } from './rule-nodes.js';
import { CONSTRAINTS } from './rule-table.js';
import type { Rules, Spec } from './spec.types.js';
import { isStandard, standardSchemaNode } from './standard-schema.js';

/** What happens to a key that no spec names. */
export type UnknownParams = 'reject' | 'strip' | 'keep';

export interface NodeOptions {
  /** Applies to the parameters, and to every hash whose `keys` are given as rules. */
  readonly unknown: UnknownParams;
  /** Whether another library's schema may answer with a promise. */
  readonly mayAwait?: boolean | undefined;
}

/** Turns a spec that `checkSpec` has accepted into a valibot schema. */
export function toNode(spec: Spec, reading: NodeOptions): Node {
  if (isNode(spec)) return spec;
  if (typeof spec === 'string') {
    return presenceRule(spec === 'any' ? asNode(v.any()) : typeRule(spec), true);
  }
  if (isStandard(spec)) return standardSchemaNode(spec, reading.mayAwait ?? false);
  if (!Array.isArray(spec)) return rulesNode(spec as Rules, { unknown: reading.unknown });
  const items = spec.map((item) => toNode(item, reading));
  const tuple = items.some((item) => item.async) ? v.strictTupleAsync : v.strictTuple;
  return Reflect.apply(tuple, undefined, [items]);
}

const OBJECTS = {
  reject: [v.strictObject, v.strictObjectAsync],
  strip: [v.object, v.objectAsync],
  keep: [v.looseObject, v.looseObjectAsync],
} as const;

/** The schema of an object with the given keys. */
export function objectNode(
  keys: Iterable<readonly [string, Spec]>,
  reading: NodeOptions,
  unknown = reading.unknown,
): Node {
  const entries = Array.from(keys, ([key, spec]) => [key, toNode(spec, reading)] as const);
  const object = OBJECTS[unknown][entries.some(([, node]) => node.async) ? 1 : 0];
  return Reflect.apply(object, undefined, [Object.fromEntries(entries)]);
}

function rulesNode(rules: Rules, reading: NodeOptions): Node {
  if (rules.forbidden) return presenceRule(asNode(v.never()), false);
  const items = [baseNode(rules, reading)];
  for (const [name, constraint] of CONSTRAINTS) {
    const argument = rules[name as keyof Rules];
    const isOn = name === 'is_true' ? Boolean(argument) : argument !== undefined;
    if (isOn) items.push(constraintRule(name, constraint, argument));
  }
  const fallback = rules.default ?? undefined;
  const value = items.length > 1 ? pipeOf(items) : (items[0] as Node);
  return presenceRule(value, Boolean(rules.required) && fallback === undefined, fallback);
}

function baseNode(rules: Rules, reading: NodeOptions): Node {
  if (rules.keys) return objectNode(Object.entries(rules.keys), reading);
  if (rules.values) return Reflect.apply(v.array, undefined, [toNode(rules.values, reading)]);
  const type = typeOfRules(rules);
  return type ? typeRule(type) : asNode(v.any());
}
