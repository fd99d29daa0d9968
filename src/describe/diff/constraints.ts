/** Compares the constraints of two schemas, apart from their types and their nested schemas. */

import type { ExtraRule, Json, JsonSchema } from '../../manifest/manifest.types.js';
import { listedValues } from '../../manifest/schema-reading.js';

/** `narrowed`: a valid value is now invalid. `widened`: the reverse. `unsure`: it cannot be decided. */
export type Drift = 'narrowed' | 'widened' | 'unsure';

export const isSame = (left: unknown, right: unknown): boolean =>
  JSON.stringify(left) === JSON.stringify(right);

/** Compares two lower bounds. Negate upper bounds first. */
function driftOf(before: number | string, after: number | string): Drift[] {
  return before === after ? [] : [before < after ? 'narrowed' : 'widened'];
}

/** The lower bound (or, with a `sign` of -1, the negated upper bound), and whether it is exclusive. */
function boundOf(schema: JsonSchema, sign: 1 | -1): [bound: number, isOpen: boolean] {
  const [closed = -Infinity, open = -Infinity] = (
    sign > 0 ? [schema.minimum, schema.exclusiveMinimum] : [schema.maximum, schema.exclusiveMaximum]
  ).map((bound) => (bound === undefined ? bound : bound * sign));
  if (schema.type !== 'integer')
    return [Math.max(closed, open), open >= closed && open > -Infinity];
  const least = Math.max(Math.ceil(closed), Math.floor(open) + 1);
  return [least > Number.MIN_SAFE_INTEGER ? least : -Infinity, false];
}

function boundDrifts(before: JsonSchema, after: JsonSchema): Drift[] {
  const values = ([1, -1] as const).flatMap((sign) => {
    const [[was, wasOpen], [now, isOpen]] = [boundOf(before, sign), boundOf(after, sign)];
    return was === now ? driftOf(Number(wasOpen), Number(isOpen)) : driftOf(was, now);
  });
  const sizes = (['Length', 'Items', 'Properties'] as const).flatMap((size) => [
    ...driftOf(before[`min${size}`] ?? 0, after[`min${size}`] ?? 0),
    ...driftOf(-(before[`max${size}`] ?? Infinity), -(after[`max${size}`] ?? Infinity)),
  ]);
  const divides = (step: number | undefined, other: number | undefined): boolean =>
    step === undefined || (other ?? Number.NaN) % step === 0;
  const [was, now] = [before.multipleOf, after.multipleOf];
  return [
    ...values,
    ...sizes,
    ...(divides(now, was) ? [] : ['narrowed' as const]),
    ...(divides(was, now) ? [] : ['widened' as const]),
  ];
}

/** A bound that has no keyword, such as `min_digits(2)` or one on a date. */
function limitOf({ rule }: ExtraRule): [name: string, limit: number] | undefined {
  const [, name, text = ''] = /^((?:min|max)_\w+)\((.+)\)$/.exec(rule) ?? [];
  const limit = /^-?[\d.]+$/.test(text) ? Number(text) : Date.parse(text);
  return name && Math.abs(limit) <= Number.MAX_SAFE_INTEGER
    ? [name, name.startsWith('min') ? limit : -limit]
    : undefined;
}

export function ruleDrifts(
  before: readonly ExtraRule[] = [],
  after: readonly ExtraRule[] = [],
): Drift[] {
  // A manifest saved by 0.1.0 has only the coarser hash.
  const isSameRule = (one: ExtraRule, other: ExtraRule): boolean =>
    one.rule === other.rule &&
    (one.syntax && other.syntax
      ? one.syntax === other.syntax
      : one.fingerprint === other.fingerprint);
  const without = (rules: readonly ExtraRule[], others: readonly ExtraRule[]): ExtraRule[] =>
    rules.filter((rule) => !others.some((other) => isSameRule(rule, other)));
  const [gone, added] = [without(before, after), without(after, before)];
  const nameOf = ({ rule }: ExtraRule): string => rule.replace(/\(.*/s, '');
  const replaced = new Set<ExtraRule>();
  const drifts = added.flatMap((rule): Drift[] => {
    const old = gone.find((one) => nameOf(one) === nameOf(rule) && !replaced.has(one));
    if (!old) return [rule.fingerprint || rule.transforms ? 'unsure' : 'narrowed'];
    replaced.add(old);
    const [was, now] = [limitOf(old), limitOf(rule)];
    return was && now ? driftOf(was[1], now[1]) : ['unsure'];
  });
  return [
    ...drifts,
    ...gone
      .filter((rule) => !replaced.has(rule))
      .map(({ transforms }): Drift => (transforms ? 'unsure' : 'widened')),
  ];
}

/** The keywords that are compared elsewhere, or are only annotations. */
const KNOWN =
  /^(type|enum|const|(min|max)(imum|Length|Items|Properties)|exclusiveM..imum|multipleOf|properties|required|additionalProperties|propertyNames|items|prefixItems|anyOf|oneOf|allOf|\$defs|\$schema|\$comment|title|description|examples|default|deprecated|x-.*)$/;

/**
 * Compares keywords such as `pattern`, `format` and `not`. Adding one narrows, removing one
 * widens, and a change is `unsure`.
 */
function otherDrifts(before: JsonSchema, after: JsonSchema): Drift[] {
  const keywords = new Set(
    [...Object.keys(before), ...Object.keys(after)].filter((keyword) => !KNOWN.test(keyword)),
  );
  return [...keywords].flatMap((keyword): Drift[] => {
    const [was, now] = [Reflect.get(before, keyword), Reflect.get(after, keyword)];
    return isSame(was, now)
      ? []
      : [was === undefined ? 'narrowed' : now === undefined ? 'widened' : 'unsure'];
  });
}

/** Every value that a schema allows, if it is an enum, a constant, a boolean or null. */
export function valuesOf(schema: JsonSchema): Json[] | undefined {
  return (
    listedValues(schema) ??
    (schema.type === 'null' ? [null] : schema.type === 'boolean' ? [true, false] : undefined)
  );
}

/** The tightest bounds that a single value satisfies. */
function schemaOfValue(value: Json, type: JsonSchema['type']): JsonSchema {
  if (typeof value === 'string') return { minLength: value.length, maxLength: value.length };
  return typeof value === 'number'
    ? { minimum: value, maximum: value, multipleOf: value, ...(type === 'integer' && { type }) }
    : {};
}

/** Returns a test of whether a value is among those that a schema lists, and within its bounds. */
function admitter(schema: JsonSchema): (value: Json) => boolean {
  const values = valuesOf(schema);
  const listed = values && new Set(values.map((one) => JSON.stringify(one)));
  return (value) =>
    (listed?.has(JSON.stringify(value)) ?? true) &&
    !boundDrifts(schemaOfValue(value, schema.type), schema).includes('narrowed');
}

export function constraintDrifts(before: JsonSchema, after: JsonSchema): Drift[] {
  const [was, now] = [before, after].map((schema) => valuesOf(schema)?.filter(admitter(schema)));
  const bounds = boundDrifts(before, after);
  const driftIfRejected = (values: Json[] | undefined, other: JsonSchema, drift: Drift): Drift[] =>
    (values ? !values.every(admitter(other)) : valuesOf(other) || bounds.includes(drift))
      ? [drift]
      : [];
  return [
    ...driftIfRejected(was, after, 'narrowed'),
    ...driftIfRejected(now, before, 'widened'),
    ...otherDrifts(before, after),
    ...ruleDrifts(before['x-rules'], after['x-rules']),
  ];
}
