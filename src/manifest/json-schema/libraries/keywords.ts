/** The pieces of JSON Schema that every library's reader needs. */

import type { Metadata } from '../../../core/specs/libraries/library.types.js';
import type { Node } from '../../../core/specs/node.js';
import { isDate, isHash } from '../../../core/values/type-guards.js';
import { compact, unlessEmpty } from '../../compact.js';
import type { JsonSchema } from '../../manifest.types.js';
import { toJson } from '../../values/encode.js';
import { withMetadata } from '../action-keywords.js';
import { defaultKeywords, splitDefault } from '../default-keywords.js';
import { schemaOfType } from '../leaf-schemas.js';
import { compilablePattern } from '../patterns.js';
import { withStated } from '../stated-checks.js';
import { orUndefined, withoutUndefined } from './undefined-values.js';

/** The types that Zod 3, Zod 4 and `schemaOfType` all call by the same name. */
export const ZOD_LEAVES = /^(string|number|boolean|null|date|bigint|never|undefined|void)$/;

/** Stands for a default that a function makes. */
export const COMPUTED = Symbol('computed');

const NUMERIC_KEYS: ReadonlyMap<unknown, string> = new Map([
  ['number', '^-?\\d+(?:\\.\\d+)?$'],
  ['integer', '^-?\\d+$'],
]);

export function withDefault(schema: JsonSchema, value: unknown): JsonSchema {
  const [, rest] = splitDefault(schema);
  if (value === COMPUTED) return { ...rest, 'x-default': 'computed' };
  return value === undefined ? rest : { ...rest, ...defaultKeywords(value) };
}

/** Adds the title, description, examples and options, as `v.metadata` does. */
export function annotate(schema: JsonSchema, metadata: Metadata | undefined): JsonSchema {
  return metadata ? withMetadata(schema, { metadata } as Node) : schema; // it reads nothing else
}

export function choicesOf(values: readonly unknown[]): JsonSchema {
  const present = values.filter((value) => value !== undefined);
  if (present.length === 0) return schemaOfType(values.length > 0 ? 'undefined' : 'never');
  const byType = new Map<string, unknown[]>();
  for (const value of present) {
    const type = value === null ? 'null' : isDate(value) ? 'date' : typeof value;
    if (!byType.get(type)?.push(value)) byType.set(type, [value]);
  }
  const options = [...byType].map(([type, members]): JsonSchema => {
    const listed = members.map((member) => toJson(member) ?? null);
    if (type === 'null' || (type === 'boolean' && members.length > 1)) return { type };
    const base = schemaOfType(members.every(Number.isInteger) ? 'integer' : type);
    return listed.length > 1 ? { ...base, enum: listed } : { ...base, const: listed[0] ?? null };
  });
  return present.length < values.length ? orUndefined(unionOf(options)) : unionOf(options);
}

/** JSON has no `undefined`, so that option is left out, and a mark takes its place. */
export function unionOf(options: readonly JsonSchema[]): JsonSchema {
  const [first, ...others] = options.filter((option) => option['x-type'] !== 'undefined');
  if (!first) return options[0] ?? schemaOfType('never');
  const union = others.length > 0 ? { anyOf: [first, ...others] } : first;
  return others.length + 1 < options.length ? orUndefined(union) : union;
}

/** Adds an option, and keeps on the outside what describes the value as a whole. */
export function orElse(schema: JsonSchema, other: JsonSchema): JsonSchema {
  const [defaults, { description, 'x-options': options, ...own }] = splitDefault(schema);
  const anyOf = [own, other];
  return compact({ anyOf, description, ...defaults, 'x-options': options });
}

export interface Key {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly isRequired: boolean;
}

export function objectOf(keys: readonly Key[], rest?: JsonSchema | false): JsonSchema {
  return compact({
    type: 'object',
    properties: Object.fromEntries(keys.map(({ name, schema }) => [name, schema])),
    required: unlessEmpty(keys.filter((key) => key.isRequired).map((key) => key.name)),
    additionalProperties: rest,
  });
}

/** A key is always a string in JSON, so a schema for numeric keys describes their text. */
export function recordOf(keys: JsonSchema, values: JsonSchema): JsonSchema {
  const pattern = NUMERIC_KEYS.get(keys.type);
  const names = pattern ? { type: 'string', pattern } : keys;
  const isNarrow = names.type === 'string' && Object.keys(withoutUndefined(names)).length > 1;
  return compact({
    type: 'object',
    propertyNames: isNarrow ? names : undefined,
    additionalProperties: values,
  });
}

export function tupleOf(items: JsonSchema[], minItems: number, rest?: JsonSchema): JsonSchema {
  return compact({
    type: 'array',
    prefixItems: unlessEmpty(items),
    items: rest ?? false,
    minItems: minItems || undefined,
  });
}

export function setOf(items: JsonSchema): JsonSchema {
  return { type: 'array', items, 'x-type': 'set' };
}

export function mapOf(keys: JsonSchema, values: JsonSchema): JsonSchema {
  const items = { type: 'array', prefixItems: [keys, values], minItems: 2, maxItems: 2 };
  return { type: 'array', items, 'x-type': 'map' };
}

/** Two plain objects with different keys become one. */
export function intersectionOf(left: JsonSchema, right: JsonSchema): JsonSchema {
  const isPlain = (schema: JsonSchema): boolean =>
    isHash(schema.properties) &&
    Object.keys(withoutUndefined(schema)).every((keyword) =>
      /^(type|properties|required|x-checks)$/.test(keyword),
    );
  const isShared = (key: string): boolean => Object.hasOwn(right.properties ?? {}, key);
  if (!isPlain(left) || !isPlain(right) || Object.keys(left.properties ?? {}).some(isShared))
    return { allOf: [left, right].map(withoutClosing) };
  const merged = compact({
    type: 'object',
    properties: { ...left.properties, ...right.properties },
    required: unlessEmpty([...(left.required ?? []), ...(right.required ?? [])]),
  });
  return withStated(merged, ...[left, right].flatMap((side) => side['x-checks'] ?? []));
}

/** Each side of an intersection must allow the keys of the other. */
function withoutClosing(schema: JsonSchema): JsonSchema {
  const { additionalProperties, ...open } = schema;
  return additionalProperties === false ? open : schema;
}

/** Adds keywords. Of two bounds the tighter stays, and a second pattern or step goes in `allOf`. */
export function constrain(schema: JsonSchema, keywords: Metadata): JsonSchema {
  const merged: Record<string, unknown> & Pick<JsonSchema, 'allOf'> = { ...schema };
  for (const [keyword, value] of Object.entries(keywords)) {
    const earlier = merged[keyword];
    const isBound = /^(min|max|exclusiveM)/.test(keyword);
    if (value === undefined || (isBound && !Number.isFinite(value))) continue;
    // Validators divide in floating point, and so would refuse 0.3 as a multiple of 0.1.
    if (keyword === 'multipleOf' && !(Number.isInteger(value) && Number(value) > 0)) continue;
    if (earlier !== undefined && isBound)
      merged[keyword] = (/min/i.test(keyword) ? Math.max : Math.min)(
        Number(earlier),
        Number(value),
      );
    else if (earlier !== undefined && /^(pattern|multipleOf)$/.test(keyword))
      merged.allOf = [...(merged.allOf ?? []), { [keyword]: value }];
    else merged[keyword] = value;
  }
  return merged;
}

/** The keywords for the length of a string or an array. */
export function lengthKeywords({ type }: JsonSchema, min: unknown, max: unknown): Metadata {
  if (type === 'array') return { minItems: min, maxItems: max };
  return type === 'string' ? { minLength: min, maxLength: max } : {};
}

/** A pattern has no flags and is read in Unicode mode. Returns undefined if that changes its meaning. */
export function patternOf(source: string, flags = ''): string | undefined {
  if (/[^gdu]/.test(flags) || (!flags.includes('u') && /\\[pPu]\{/.test(source))) return undefined;
  return compilablePattern(source);
}

/** Lets any other value pass too. Decoding skips an `undefined` option, and so goes by the first. */
export function lenient(schema: JsonSchema): JsonSchema {
  return orElse(schema, schemaOfType('undefined'));
}
