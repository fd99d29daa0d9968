/**
 * Describes a spec as JSON Schema, and never throws. valibot's converter supplies the keywords of
 * each action. The structure is walked here, because the converter calls default functions, which
 * would make a manifest differ from run to run, and knows nothing of rules.
 */

import { isNode, isOptional, type Node } from '../../core/specs/node.js';
import { presenceRule } from '../../core/specs/rule-nodes.js';
import type { Side } from '../../core/specs/spec.types.js';
import { propertyOf } from '../../core/values/type-guards.js';
import { compact, unlessEmpty } from '../compact.js';
import type { JsonSchema, Unreadable } from '../manifest.types.js';
import { anywhere } from '../schema-reading.js';
import {
  customCodeFingerprint,
  extraRule,
  withCheck,
  withMetadata,
  withRule,
} from './action-keywords.js';
import { defaultKeywords, splitDefault } from './default-keywords.js';
import { fingerprintOf } from './fingerprints.js';
import { hideAllValues, hideSecretValues } from './hide-secrets.js';
import { type Change, changeBy, withSkippedKeys } from './inexact-keywords.js';
import { leafSchema, schemaOfType } from './leaf-schemas.js';
import { mayBeUndefined } from './may-be-undefined.js';
import { lazyTarget, stepsOf, TYPE_ONLY } from './node-traits.js';
import { isMark, lenient, publish, publishedAs } from './publish.js';
import { shareRepeated } from './share.js';
import { acceptsUndefined, convertStandardSchema } from './standard-schema.js';
import { AFTER_CONVERSION, stated, withStated } from './stated-checks.js';

interface Walk {
  readonly side: Side;
  readonly definitions: Record<string, JsonSchema>;
  /** Why parts of the spec could not be read. */
  readonly gaps: Set<Unreadable>;
  /** The name in `definitions` of each lazy target, and of each getter. */
  readonly names: Map<unknown, string>;
  /** A node that is used twice is converted once. */
  readonly converted: Map<Node, JsonSchema>;
}

/** Stops the infinite recursion of a lazy getter that builds a new schema on each call. */
const MAX_DEFINITIONS = 64;

const KEEPS_TYPE = /^(trim|normalize|to_\w+_case|to_m.._value|sort_items|filter_items)/;

/** valibot's own conversions that refuse some values. */
const MAY_REFUSE = /^(parse_(json|boolean)|stringify_json|to_(bigint|date|number)|guard)$/;

export function isRequired(node: Node, side: Side): boolean {
  if (node.standard) return !acceptsUndefined(node.standard);
  if (side === 'input') return !isOptional(node) && node.fallback === undefined;
  return !isOptional(node) || node.default !== undefined;
}

function objectSchema(node: Node, walk: Walk): JsonSchema {
  const entries = Object.entries(node.entries ?? {});
  const rest = node.type === 'strict_object' ? false : node.rest && convert(node.rest, walk);
  const required = entries.filter(([, entry]) => isRequired(entry, walk.side));
  const keysOf = (some: typeof entries): string[] | undefined =>
    unlessEmpty(some.map(([key]) => key));
  const schema = compact({
    type: 'object',
    properties: Object.fromEntries(entries.map(([key, entry]) => [key, convert(entry, walk)])),
    required: keysOf(required),
    additionalProperties: node.type === 'loose_object' ? true : rest,
  });
  if (walk.side === 'input') return withSkippedKeys(schema, node);
  // JSON leaves out a key whose value is `undefined`.
  const written = required.filter(([, entry]) => !mayBeUndefined(entry, 'output'));
  return written.length < required.length
    ? publishedAs(schema, { required: keysOf(written) })
    : schema;
}

/** JSON writes a missing element as `null`. */
function elementSchema(node: Node, walk: Walk): JsonSchema {
  const schema = convert(node, walk);
  if (walk.side === 'input') return schema;
  if (!isRequired(node, 'output')) return { anyOf: [schema, { type: 'null' }] };
  return mayBeUndefined(node, 'output') ? lenient(schema, { type: 'null' }) : schema;
}

function tupleSchema(node: Node, walk: Walk): JsonSchema {
  const items = node.items ?? [];
  const isClosed =
    node.type === 'strict_tuple' || (node.type === 'tuple' && walk.side === 'output');
  const schema = compact({
    type: 'array',
    prefixItems: unlessEmpty(items.map((item) => elementSchema(item, walk))),
    minItems: items.findLastIndex((item) => isRequired(item, walk.side)) + 1,
    // `true` tells a tuple that keeps further elements from one that drops them.
    items: isClosed
      ? false
      : node.type === 'loose_tuple' || (node.rest && restElementSchema(node.rest, walk)),
  });
  // A tuple reads a missing element as `undefined`.
  const minItems = items.findLastIndex((item) => !mayBeUndefined(item, 'input')) + 1;
  return walk.side === 'input' && minItems < schema.minItems
    ? publishedAs(schema, { minItems })
    : schema;
}

/** An element of a set, a map or the rest of a tuple. */
function restElementSchema(node: Node, walk: Walk): JsonSchema {
  const schema = convert(node, walk);
  return walk.side === 'output' && mayBeUndefined(node, 'output')
    ? lenient(schema, { type: 'null' })
    : schema;
}

function keyedSchema(node: Node, key: Node, walk: Walk): JsonSchema {
  const convertPart = node.type === 'map' ? restElementSchema : convert;
  const [keys, values] = [convertPart(key, walk), convertPart(node.value ?? key, walk)];
  if (node.type === 'map') {
    const items = { type: 'array', prefixItems: [keys, values], minItems: 2, maxItems: 2 };
    return { type: 'array', items, 'x-type': 'map' };
  }
  const isAnyKey = key.type === 'string' && !key.pipe;
  const schema = compact({
    type: 'object',
    propertyNames: isAnyKey ? undefined : keys,
    additionalProperties: values,
  });
  return walk.side === 'input' ? withSkippedKeys(schema, node) : schema;
}

function wrapperSchema(node: Node, wrapped: Node, walk: Walk): JsonSchema {
  let schema = convert(wrapped, walk);
  // A nullable's default stands in for null alone, while JSON Schema's is for a missing value.
  if (isOptional(node) && wrapped.type === 'nullable' && wrapped.default !== undefined)
    schema = splitDefault(schema)[1];
  const takesNull = /^null(able|ish)$/.test(node.type) && node.reference !== presenceRule;
  if (takesNull && (walk.side === 'input' || node.default == null)) {
    const { description, 'x-options': options, ...value } = schema;
    schema = compact({ anyOf: [value, { type: 'null' }], description, 'x-options': options });
  }
  if (node.reference === presenceRule && isOptional(node) && walk.side === 'input')
    schema = { ...schema, 'x-nullish': true };
  if (node.default === undefined || walk.side === 'output') return schema;
  return typeof node.default === 'function'
    ? { ...schema, 'x-default': 'computed' }
    : { ...schema, ...defaultKeywords(node.default) };
}

function lazySchema(getter: (input: unknown) => Node, walk: Walk): JsonSchema {
  let name = walk.names.get(getter);
  if (name === undefined) {
    const target = lazyTarget(getter);
    const count = Object.keys(walk.definitions).length;
    if (!target || count >= MAX_DEFINITIONS) {
      walk.gaps.add('structure');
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
    (keyword) => keyword !== 'type' && !keyword.startsWith('x-') && !isMark(keyword),
  );
  return withRule(
    MAY_REFUSE.test(type) ? withStated(schema, stated(type)) : schema,
    earlier.length > 0
      ? {
          ...rule,
          fingerprint: fingerprintOf([rule.fingerprint, earlier.sort()]),
          ...(rule.syntax && { syntax: fingerprintOf([rule.syntax, earlier]) }),
        }
      : rule,
  );
}

function outputOfTransformation(transformation: string): JsonSchema {
  const type = /^to_(number|string|boolean|bigint|date)$/.exec(transformation)?.[1];
  return type ? schemaOfType(type) : {};
}

/** The input is described by a pipe up to its first change of type; the output, from its last. */
function pipeSchema(node: Node, walk: Walk): JsonSchema {
  const [first = node, ...items] = stepsOf(node);
  let schema = convert(first, walk);
  let isAfterTypeChange = false;
  const changes: Change[] = walk.side === 'input' ? changeBy(first) : [];
  for (const item of items) {
    if (item.kind === 'metadata' || TYPE_ONLY.has(item.type)) continue;
    if (isAfterTypeChange && MAY_REFUSE.test(item.type))
      schema = withStated(schema, AFTER_CONVERSION);
    if (isAfterTypeChange && item.kind === 'schema') {
      schema = { ...schema, 'x-then': [...(schema['x-then'] ?? []), convert(item, walk)] };
    } else if (isAfterTypeChange) {
      schema = withRule(schema, {
        ...extraRule(item, undefined),
        text: '',
        ...(item.kind === 'transformation' && { transforms: true }),
      });
    } else if (item.kind === 'validation') {
      schema = withCheck(schema, item, changes);
    } else if (item.kind === 'schema') {
      const next = convert(item, walk);
      const isImplied = Object.entries(schema).every(
        ([key, value]) =>
          isMark(key) || (typeof value !== 'object' && propertyOf(next, key) === value),
      );
      // This schema sees what the earlier steps made, and not what the caller sent.
      const own = changes.length > 0 ? lenient(next) : next;
      schema = walk.side === 'output' || isImplied ? own : { allOf: [schema, own] };
    } else {
      schema = withTransformation(schema, item, walk.side);
      isAfterTypeChange = walk.side === 'input' && !KEEPS_TYPE.test(item.type);
    }
    if (walk.side === 'input') changes.push(...changeBy(item));
  }
  // A key whose value is `undefined` counts in code, and is left out of JSON.
  if (walk.side === 'output' && schema.minProperties)
    schema = publishedAs(schema, { minProperties: null });
  return items.filter((item) => item.kind === 'metadata').reduce(withMetadata, schema);
}

function convertStructure(node: Node, walk: Walk): JsonSchema {
  if (node.pipe) return pipeSchema(node, walk);
  if (node.standard) return convertStandardSchema(node.standard, walk);
  if (node.wrapped) return wrapperSchema(node, node.wrapped, walk);
  if (node.entries) return objectSchema(node, walk);
  if (node.items) return tupleSchema(node, walk);
  if (node.item) return { type: 'array', items: elementSchema(node.item, walk) };
  if (node.getter && !node.options) return lazySchema(node.getter, walk);
  if (isNode(node.key)) return keyedSchema(node, node.key, walk);
  if (node.value)
    return { type: 'array', items: restElementSchema(node.value, walk), 'x-type': 'set' };
  if (!node.options?.length || !node.options.every(isNode)) return leafSchema(node);
  const options = node.options.map((option) => convert(option, walk));
  if (node.type !== 'intersect') return { anyOf: options };
  // The result has the keys of every part, which a part that is closed to other keys would refuse.
  return { allOf: walk.side === 'output' ? options.map(mergeable) : options };
}

function mergeable(part: JsonSchema): JsonSchema {
  const isClosed = (one: JsonSchema): unknown =>
    (one.additionalProperties ?? true) !== true || one.maxProperties !== undefined;
  return anywhere(part, isClosed) ? lenient(part) : part;
}

/** A fallback takes any input. In a result it may stand where the schema would not allow it. */
function withFallback(schema: JsonSchema, node: Node, side: Side): JsonSchema {
  const fallbacks = stepsOf(node, true).filter((step) => 'fallback' in step);
  if (fallbacks.length === 0) return schema;
  if (side === 'input') return lenient(schema);
  return !node.pipe && typeof node.fallback === node.type ? schema : lenient(schema, {});
}

function convert(node: Node, walk: Walk): JsonSchema {
  let schema = walk.converted.get(node);
  if (!schema) {
    schema = withFallback(convertStructure(node, walk), node, walk.side);
    walk.converted.set(node, schema);
  }
  return schema;
}

interface Description {
  /** References point into its own `$defs`. */
  readonly schema: JsonSchema;
  readonly unreadable: Unreadable | undefined;
}

/**
 * Describes a node's input or output. `isSecret` is a parameter's own option. An author who has
 * set it, either way, has answered for whatever cannot be read.
 */
export function describeNode(node: Node, side: Side, isSecret?: boolean): Description {
  const gaps = new Set<Unreadable>();
  const walk: Walk = { side, definitions: {}, gaps, names: new Map(), converted: new Map() };
  const schema = shareRepeated(convert(node, walk), walk.definitions);
  const isAnswered = isSecret !== undefined || schema['x-options']?.secret;
  const [unreadable] = side === 'input' && !isAnswered ? gaps : [];
  hideSecretValues(schema, side, isSecret ?? false);
  if (unreadable) hideAllValues(schema);
  return { schema: publish(schema), unreadable };
}

export function jsonSchemaOf(node: Node, side: Side): JsonSchema {
  return describeNode(node, side).schema;
}
