/**
 * Describes a spec as JSON Schema, and never throws. valibot's converter supplies the keywords of
 * each action. The structure is walked here, because the converter calls default functions, which
 * would make a manifest differ from run to run, and knows nothing of rules.
 */

import { propertyOf } from '../../core/errors/thrown.js';
import { flatPipe, isNode, isOptional, type Node } from '../../core/specs/node.js';
import { presenceRule } from '../../core/specs/rule-nodes.js';
import type { Side } from '../../core/specs/spec.types.js';
import { compact, unlessEmpty } from '../compact.js';
import type { JsonSchema } from '../manifest.types.js';
import { withoutSecretDefault } from '../options.js';
import { toJson } from '../values/encode.js';
import {
  customCodeFingerprint,
  extraRule,
  fingerprintOf,
  withCheck,
  withMetadata,
  withRule,
} from './action-keywords.js';
import { leafSchema, schemaOfType } from './leaf-schemas.js';
import { acceptsUndefined, convertStandardSchema } from './standard-schema.js';

interface Walk {
  readonly side: Side;
  readonly definitions: Record<string, JsonSchema>;
  /** The name in `definitions` of each lazy target, and of each getter. */
  readonly names: Map<unknown, string>;
}

/** Stops the infinite recursion of a lazy getter that builds a new schema on each call. */
const MAX_DEFINITIONS = 64;

/** Actions that neither check a value nor change what it holds. */
const TYPE_ONLY = new Set(['brand', 'flavor', 'readonly', 'omitted_keys']);
const KEEPS_TYPE = /^(trim|normalize|to_\w+_case|to_m.._value|sort_items|filter_items)/;

export function isRequired(node: Node, side: Side): boolean {
  if (node.standard) return !acceptsUndefined(node.standard);
  if (side === 'input') return !isOptional(node) && node.fallback === undefined;
  return !isOptional(node) || node.default !== undefined;
}

function objectSchema(node: Node, walk: Walk): JsonSchema {
  const entries = Object.entries(node.entries ?? {});
  const rest = node.type === 'strict_object' ? false : node.rest && convert(node.rest, walk);
  return compact({
    type: 'object',
    properties: Object.fromEntries(entries.map(([key, entry]) => [key, convert(entry, walk)])),
    required: unlessEmpty(
      entries.filter(([, entry]) => isRequired(entry, walk.side)).map(([key]) => key),
    ),
    additionalProperties: node.type === 'loose_object' ? true : rest,
  });
}

/** JSON writes a missing element as `null`. */
function elementSchema(node: Node, walk: Walk): JsonSchema {
  const schema = convert(node, walk);
  return walk.side === 'output' && !isRequired(node, 'output')
    ? { anyOf: [schema, { type: 'null' }] }
    : schema;
}

function tupleSchema(node: Node, walk: Walk): JsonSchema {
  const items = node.items ?? [];
  const isClosed =
    node.type === 'strict_tuple' || (node.type === 'tuple' && walk.side === 'output');
  return compact({
    type: 'array',
    prefixItems: unlessEmpty(items.map((item) => elementSchema(item, walk))),
    minItems: items.findLastIndex((item) => isRequired(item, walk.side)) + 1,
    items: isClosed ? false : node.rest && convert(node.rest, walk),
  });
}

function keyedSchema(node: Node, key: Node, walk: Walk): JsonSchema {
  const [keys, values] = [convert(key, walk), convert(node.value ?? key, walk)];
  if (node.type === 'map') {
    const items = { type: 'array', prefixItems: [keys, values], minItems: 2, maxItems: 2 };
    return { type: 'array', items, 'x-type': 'map' };
  }
  const isAnyKey = key.type === 'string' && !key.pipe;
  return compact({
    type: 'object',
    propertyNames: isAnyKey ? undefined : keys,
    additionalProperties: values,
  });
}

function wrapperSchema(node: Node, wrapped: Node, walk: Walk): JsonSchema {
  let schema = convert(wrapped, walk);
  const takesNull = /^null(able|ish)$/.test(node.type) && node.reference !== presenceRule;
  if (takesNull && (walk.side === 'input' || node.default == null)) {
    const { description, 'x-options': options, ...value } = schema;
    schema = compact({ anyOf: [value, { type: 'null' }], description, 'x-options': options });
  }
  if (node.reference === presenceRule && isOptional(node) && walk.side === 'input')
    schema = { ...schema, 'x-nullish': true };
  if (node.default === undefined || walk.side === 'output') return schema;
  const value = typeof node.default === 'function' ? undefined : toJson(node.default);
  return value === undefined
    ? { ...schema, 'x-default': 'computed' }
    : { ...schema, default: value };
}

function lazySchema(getter: (input: unknown) => Node, walk: Walk): JsonSchema {
  let name = walk.names.get(getter);
  if (name === undefined) {
    const target = lazyTarget(getter);
    const count = Object.keys(walk.definitions).length;
    if (!target || count >= MAX_DEFINITIONS) {
      return withRule({}, { rule: 'validate', text: 'must fit a schema chosen at run time' });
    }
    name = walk.names.get(target) ?? `shape${count + 1}`;
    walk.names.set(getter, name);
    if (!walk.names.has(target)) {
      walk.names.set(target, name);
      walk.definitions[name] = {};
      walk.definitions[name] = convert(target, walk);
    }
  }
  return { $ref: `#/$defs/${name}` };
}

function lazyTarget(getter: (input: unknown) => Node): Node | undefined {
  try {
    // A getter that depends on its input has no single schema.
    const target: unknown = getter.length === 0 ? getter(undefined) : undefined;
    if (target instanceof Promise) target.catch(() => {});
    return isNode(target) ? target : undefined;
  } catch {
    return undefined;
  }
}

function withTransformation(schema: JsonSchema, node: Node, side: Side): JsonSchema {
  const { type } = node;
  const rule = {
    rule: `${type}(1)`,
    text: '',
    transforms: true as const,
    ...customCodeFingerprint(node),
  };
  if (side === 'output') {
    const made = KEEPS_TYPE.test(type)
      ? compact({ type: schema.type })
      : outputOfTransformation(type);
    return rule.fingerprint ? withRule(made, rule) : made;
  }
  // Keywords do not record whether they apply before or after this step, so the fingerprint does.
  const earlier = Object.keys(schema).filter(
    (keyword) => keyword !== 'type' && !keyword.startsWith('x-'),
  );
  return withRule(
    schema,
    earlier.length > 0
      ? { ...rule, fingerprint: fingerprintOf([rule.fingerprint, earlier.sort()]) }
      : rule,
  );
}

function outputOfTransformation(transformation: string): JsonSchema {
  const type = /^to_(number|string|boolean|bigint|date)$/.exec(transformation)?.[1];
  return type ? schemaOfType(type) : {};
}

/** The input is described by a pipe up to its first change of type; the output, from its last. */
function pipeSchema(node: Node, walk: Walk): JsonSchema {
  const [first = node, ...items] = flatPipe(node);
  let schema = convert(first, walk);
  let isAfterTypeChange = false;
  for (const item of items) {
    if (item.kind === 'metadata' || TYPE_ONLY.has(item.type)) continue;
    if (isAfterTypeChange && item.kind === 'schema') {
      schema = { ...schema, 'x-then': [...(schema['x-then'] ?? []), convert(item, walk)] };
    } else if (isAfterTypeChange) {
      schema = withRule(schema, {
        ...extraRule(item, undefined),
        text: '',
        ...(item.kind === 'transformation' && { transforms: true }),
      });
    } else if (item.kind === 'validation') {
      schema = withCheck(schema, item);
    } else if (item.kind === 'schema') {
      const next = convert(item, walk);
      const isImplied = Object.entries(schema).every(
        ([key, value]) => propertyOf(next, key) === value,
      );
      schema = walk.side === 'output' || isImplied ? next : { allOf: [schema, next] };
    } else {
      schema = withTransformation(schema, item, walk.side);
      isAfterTypeChange = walk.side === 'input' && !KEEPS_TYPE.test(item.type);
    }
  }
  return items.filter((item) => item.kind === 'metadata').reduce(withMetadata, schema);
}

function convertStructure(node: Node, walk: Walk): JsonSchema {
  if (node.pipe) return pipeSchema(node, walk);
  if (node.standard) return convertStandardSchema(node.standard, walk.side, walk.definitions);
  if (node.wrapped) return wrapperSchema(node, node.wrapped, walk);
  if (node.entries) return objectSchema(node, walk);
  if (node.items) return tupleSchema(node, walk);
  if (node.item) return { type: 'array', items: elementSchema(node.item, walk) };
  if (node.getter && !node.options) return lazySchema(node.getter, walk);
  if (isNode(node.key)) return keyedSchema(node, node.key, walk);
  if (node.value) return { type: 'array', items: convert(node.value, walk), 'x-type': 'set' };
  if (!node.options?.length || !node.options.every(isNode)) return leafSchema(node);
  const options = node.options.map((option) => convert(option, walk));
  if (node.type === 'intersect') return { allOf: options };
  return { anyOf: options };
}

function convert(node: Node, walk: Walk): JsonSchema {
  return withoutSecretDefault(convertStructure(node, walk));
}

/** The JSON Schema of a node's input or output. References point into its own `$defs`. */
export function jsonSchemaOf(node: Node, side: Side): JsonSchema {
  const walk: Walk = { side, definitions: {}, names: new Map() };
  const schema = convert(node, walk);
  return Object.keys(walk.definitions).length > 0 ? { ...schema, $defs: walk.definitions } : schema;
}
