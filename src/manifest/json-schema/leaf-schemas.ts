/** The JSON Schema of a node that holds no other schema. */

import type { Node } from '../../core/specs/node.js';
import { deepCopy } from '../../core/values/deep-copy.js';
import { propertyOf } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../manifest.types.js';
import { toJson } from '../values/encode.js';
import { extraRule, withRule } from './action-keywords.js';
import { withMemberNames } from './member-names.js';

const LEAVES: ReadonlyMap<string, JsonSchema> = new Map(
  Object.entries<JsonSchema>({
    string: { type: 'string' },
    number: { type: 'number' },
    integer: { type: 'integer' },
    boolean: { type: 'boolean' },
    null: { type: 'null' },
    array: { type: 'array' },
    hash: { type: 'object' },
    date: { type: 'string', format: 'date-time', 'x-type': 'date' },
    bigint: { type: 'string', pattern: '^-?\\d+$', 'x-type': 'bigint' },
    void: { 'x-type': 'undefined' },
    any: {},
    unknown: {},
    never: { not: {} },
  }),
);

export function schemaOfType(type: string): JsonSchema {
  return deepCopy(LEAVES.get(type)) ?? { 'x-type': type };
}

/** For another library's `instanceof` check. Returns undefined unless the class is one of bytes. */
export function bytesSchemaOf(type: unknown): JsonSchema | undefined {
  const name = typeof type === 'function' ? type.name : '';
  if (name === 'File' || name === 'Blob') return schemaOfType(name.toLowerCase());
  return ['Uint8Array', 'Buffer', 'ReadableStream'].includes(name)
    ? instanceSchema(name)
    : undefined;
}

function instanceSchema(name: unknown): JsonSchema {
  return withRule(schemaOfType('instance'), { rule: `instance(${name})`, text: `of ${name}` });
}

function choicesSchema(choices: readonly unknown[]): JsonSchema {
  const values = choices.map((choice) => toJson(choice) ?? null);
  const [type, ...others] = new Set(choices.map((choice) => typeof choice));
  const isInteger = choices.every(Number.isInteger);
  const base = type && others.length === 0 ? schemaOfType(isInteger ? 'integer' : type) : {};
  return values.length === 0 ? { not: {} } : { ...base, enum: values };
}

export function leafSchema(node: Node): JsonSchema {
  if (node.type === 'picklist' || node.type === 'enum')
    return withMemberNames(choicesSchema(node.options ?? []), propertyOf(node, 'enum') ?? {});
  if (node.type === 'instance') return instanceSchema(node.expects);
  if (node.type === 'custom') return withRule({}, extraRule(node, undefined));
  if (node.type !== 'literal') return schemaOfType(node.type);
  const { enum: [value = null] = [], ...base } = choicesSchema([node.literal]);
  return { ...base, const: value };
}
