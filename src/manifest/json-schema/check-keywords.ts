/**
 * The JSON Schema keywords of valibot's checks. `@valibot/to-json-schema` gives the same, and a test
 * holds the two together, but loading it would cost every command 3% of its time.
 */

import { isRegExp, propertyOf } from '../../core/values/type-guards.js';

/** `type` is that of the value. Returns undefined if JSON Schema cannot say the same. */
type Keywords = (requirement: unknown, type: string) => object | undefined;

const SIZED: Readonly<Record<string, string>> = { array: 'Items', string: 'Length' };

const isCount = (count: unknown): boolean => Number.isInteger(count) && Number(count) >= 0;
const isScalar = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

function size(count: unknown, unit: string | undefined, ends: string[]): object | undefined {
  if (!unit || !isCount(count)) return undefined;
  return Object.fromEntries(ends.map((end) => [end + unit, count]));
}

function bound(keyword: string, limit: unknown, type: string): object | undefined {
  return type === 'number' && Number.isFinite(limit) ? { [keyword]: limit } : undefined;
}

function around(start: string, text: unknown, end: string): object | undefined {
  if (typeof text !== 'string') return undefined;
  return { pattern: start + text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') + end };
}

function choices(values: unknown, ifNone: object, isNegated: boolean): object | undefined {
  if (!Array.isArray(values) || !values.every(isScalar)) return undefined;
  if (values.length === 0) return ifNone;
  const listed = { enum: [...new Set(values)] };
  return isNegated ? { not: listed } : listed;
}

const KEYWORDS: Readonly<Record<string, Keywords>> = {
  length: (count, type) => size(count, SIZED[type], ['min', 'max']),
  min_length: (count, type) => size(count, SIZED[type], ['min']),
  max_length: (count, type) => size(count, SIZED[type], ['max']),
  empty: (_, type) => size(0, SIZED[type], ['max']),
  non_empty: (_, type) => size(1, SIZED[type], ['min']),
  entries: (count) => size(count, 'Properties', ['min', 'max']),
  min_entries: (count) => size(count, 'Properties', ['min']),
  max_entries: (count) => size(count, 'Properties', ['max']),
  min_value: (limit, type) => bound('minimum', limit, type),
  max_value: (limit, type) => bound('maximum', limit, type),
  gt_value: (limit, type) => bound('exclusiveMinimum', limit, type),
  lt_value: (limit, type) => bound('exclusiveMaximum', limit, type),
  multiple_of: (multipleOf) => ({ multipleOf }),
  integer: () => ({ type: 'integer' }),
  safe_integer: () => ({
    type: 'integer',
    minimum: Number.MIN_SAFE_INTEGER,
    maximum: Number.MAX_SAFE_INTEGER,
  }),
  value: (value) => (isScalar(value) ? { const: value } : undefined),
  not_value: (value) => (isScalar(value) ? { not: { const: value } } : undefined),
  values: (values) => choices(values, { not: {} }, false),
  not_values: (values) => choices(values, {}, true),
  starts_with: (text) => around('^', text, ''),
  includes: (text) => around('', text, ''),
  ends_with: (text) => around('', text, '$'),
  base64: () => ({ contentEncoding: 'base64' }),
};

/** `iso_date_time` and `iso_time` take no seconds or zone, and `rfc_email` allows more than `email`. */
const FORMATS: Readonly<Record<string, string>> = {
  email: 'email',
  ipv4: 'ipv4',
  ipv6: 'ipv6',
  iso_date: 'date',
  iso_timestamp: 'date-time',
  url: 'uri',
  uuid: 'uuid',
};

/** The checks that are nothing but their regular expression. */
const PATTERNS: ReadonlySet<string> = new Set([
  ...['regex', 'bic', 'cuid2', 'decimal', 'digits', 'domain', 'emoji', 'hash'],
  ...[
    'hexadecimal',
    'hex_color',
    'isrc',
    'iso_time_second',
    'iso_week',
    'jws_compact',
    'ksuid',
    'mac',
  ],
  ...['mac48', 'mac64', 'nanoid', 'octal', 'slug', 'ulid'],
]);

/** The keywords for one check of a value of this JSON type, or undefined if there are none. */
export function checkKeywords(
  check: string,
  requirement: unknown,
  type: string,
): object | undefined {
  // A JSON Schema pattern has no flags. Only `g`, `d` and `u` can be dropped safely.
  const hasFlags = isRegExp(requirement) && /[^gdu]/.test(requirement.flags);
  if (hasFlags && check !== 'email' && check !== 'uuid') return undefined;
  if (Object.hasOwn(KEYWORDS, check)) return KEYWORDS[check]?.(requirement, type);
  if (Object.hasOwn(FORMATS, check)) return { format: FORMATS[check] };
  return PATTERNS.has(check) ? { pattern: propertyOf(requirement, 'source') } : undefined;
}
