import * as v from 'valibot';
import { asNode, isNode, type Node, pipeOf } from './node.js';
import { typeOfRules } from './read-rules.js';
import { constraintRule, presenceRule, typeRule } from './rule-nodes.js';
import { CONSTRAINTS } from './rule-table.js';
import type { Rules, Spec } from './spec.types.js';
import { isStandard, keepOmittedKeysOut, standardSchemaNode } from './standard-schema.js';

/** What happens to a key that no spec names. */
export type UnknownParams = 'reject' | 'strip' | 'keep';

export interface NodeOptions {
  /** Applies to the parameters, and to every hash whose `keys` are given as rules. */
  readonly unknown: UnknownParams;
  /** Whether a Standard Schema may return a promise. */
  readonly mayAwait?: boolean | undefined;
  /** The nodes made so far with these options, so that a spec used twice is converted once. */
  readonly made?: Map<Spec, Node>;
  /** Whether the value is a secret, which a Standard Schema's messages must not show. */
  readonly secret?: boolean | undefined;
  /** The full name of the method, for warnings. */
  readonly method?: string | undefined;
}

/** Turns a spec that `checkSpec` has accepted into a valibot schema. */
export function toNode(spec: Spec, options: NodeOptions): Node {
  if (isNode(spec)) return spec;
  if (typeof spec === 'string') {
    return presenceRule(
      spec === 'any' ? asNode(v.any()) : typeRule(spec === 'object' ? 'hash' : spec),
      true,
    );
  }
  if (isStandard(spec)) return standardSchemaNode(spec, options.mayAwait ?? false, options.secret);
  const { made = new Map<Spec, Node>() } = options;
  const node = made.get(spec) ?? compositeNode(spec, { ...options, made });
  made.set(spec, node);
  return node;
}

function compositeNode(spec: Spec, options: NodeOptions): Node {
  if (!Array.isArray(spec))
    return rulesNode(
      spec as Rules,
      options.mayAwait
        ? { unknown: options.unknown, secret: options.secret, method: options.method }
        : options,
    );
  const items = spec.map((item) => toNode(item, options));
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
  options: NodeOptions,
  unknown = options.unknown,
): Node {
  const entries = Array.from(keys, ([key, spec]) => [key, toNode(spec, options)] as const);
  const object = OBJECTS[unknown][entries.some(([, node]) => node.async) ? 1 : 0];
  return keepOmittedKeysOut(Reflect.apply(object, undefined, [Object.fromEntries(entries)]));
}

function rulesNode(rules: Rules, options: NodeOptions): Node {
  const notes = rules.description === undefined ? [] : [asNode(v.description(rules.description))];
  const joined = (steps: Node[]): Node =>
    steps.length + notes.length > 1 ? pipeOf([...steps, ...notes]) : (steps[0] as Node);
  if (rules.forbidden) return presenceRule(joined([asNode(v.never())]), false);
  const items = [baseNode(rules, options)];
  for (const [name, constraint] of CONSTRAINTS) {
    const argument = rules[name as keyof Rules];
    const isOn = name === 'is_true' ? Boolean(argument) : argument !== undefined;
    if (isOn) items.push(constraintRule(name, constraint, argument, options.method));
  }
  const fallback = rules.default ?? undefined;
  return presenceRule(joined(items), Boolean(rules.required) && fallback === undefined, fallback);
}

function baseNode(rules: Rules, options: NodeOptions): Node {
  if (rules.keys) return objectNode(Object.entries(rules.keys), options);
  if (rules.values) return Reflect.apply(v.array, undefined, [toNode(rules.values, options)]);
  const type = typeOfRules(rules);
  return type ? typeRule(type) : asNode(v.any());
}
