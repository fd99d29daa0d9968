/** The rules of a schema in plain words, apart from its type and its keys. */

import { unicodePattern } from '../../core/specs/unicode-pattern.js';
import { regexText } from '../../manifest/json-schema/patterns.js';
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import {
  alternativesOf,
  branchesOf,
  choicesOf,
  isPresent,
  listedValues,
  resolve,
  restOf,
  typeOf,
} from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';
import { typeNameAt } from './type-names.js';
import { inside, MAX_LINE_DEPTH, memoized, type Place } from './wording.js';

const FORMATS: ReadonlyMap<string, string> = new Map([
  ['email', 'an email address'],
  ['uri', 'a URL'],
  ['uuid', 'a UUID'],
  ['date', 'an ISO date'],
  ['date-time', 'an ISO timestamp'],
  ['ipv4', 'an IPv4 address'],
  ['ipv6', 'an IPv6 address'],
]);

function isPlainWord(text: string): boolean {
  if (/^[ -~]*$/.test(text)) return /^[a-z][\w.-]*$/i.test(text);
  return unicodePattern('^\\p{L}[\\p{L}\\p{N}_.-]*$').test(text);
}

/** A value as the manual shows it: a plain word bare, anything else as JSON. */
export function showValue(value: Json): string {
  const isWord = typeof value === 'string' && isPlainWord(value);
  return isWord && !['true', 'false', 'null'].includes(value) ? value : JSON.stringify(value);
}

const UNITS = {
  character: ['{0} character', '{0} characters'],
  element: ['{0} element', '{0} elements'],
  key: ['{0} key', '{0} keys'],
} as const;

function sizeFact(
  min: number | undefined,
  max: number | undefined,
  unit: keyof typeof UNITS,
): string[] {
  const units = (count: number): string => say(UNITS[unit][count === 1 ? 0 : 1], count);
  if (max === undefined)
    return min ? [min === 1 ? say('not empty') : say('at least {0}', units(min))] : [];
  if (!min) return [say('at most {0}', units(max))];
  return [min === max ? say('exactly {0}', units(max)) : say('{0} to {1}', min, units(max))];
}

function valueFacts(schema: JsonSchema): string[] {
  // Every integer must be a safe integer, so these two bounds are not worth showing.
  const isInteger = [schema.type].flat().includes('integer');
  const min = isInteger && schema.minimum === Number.MIN_SAFE_INTEGER ? undefined : schema.minimum;
  const max = isInteger && schema.maximum === Number.MAX_SAFE_INTEGER ? undefined : schema.maximum;
  const isRange = min !== undefined && max !== undefined;
  const bounds = {
    'from {0}': isRange ? say('{0} to {1}', min, max) : undefined,
    'at least {0}': isRange ? undefined : min,
    'more than {0}': schema.exclusiveMinimum,
    'at most {0}': isRange ? undefined : max,
    'less than {0}': schema.exclusiveMaximum,
    'a multiple of {0}': schema.multipleOf,
  };
  return Object.entries(bounds).flatMap(([words, bound]) =>
    bound === undefined ? [] : say(words, bound),
  );
}

function formatFact(format: string): string {
  const words = FORMATS.get(format);
  return words ? say(words) : say('in the format {0}', format);
}

/** Zod's formats for a part of a text. They do not say which part, so `x-checks` does. */
const AFFIXES = /^(starts_with|ends_with|includes)$/;

function textFacts(schema: JsonSchema): string[] {
  const { format, pattern, contentEncoding } = schema;
  if (schema['x-type'] || bytesKindOf(schema)) return [];
  const isAffix = AFFIXES.test(format ?? '') && schema['x-checks'];
  return [
    ...[isAffix ? undefined : format, contentEncoding].flatMap((one) =>
      one ? formatFact(one) : [],
    ),
    ...(pattern && !format ? [say('matching {0}', regexText(pattern))] : []),
  ];
}

/** A check that follows a change of type has no words, since it does not describe what a caller sends. */
function conversionFacts({ 'x-rules': rules = [], 'x-then': then }: JsonSchema): string[] {
  const isChecked = then || rules.some(({ text, transforms }) => !text && !transforms);
  return isChecked ? [say('must pass a check after conversion')] : [];
}

function choiceFacts(schema: JsonSchema, { root, wording }: Place): string[] {
  const values = choicesOf(schema, root);
  if (!values) return [];
  const shapes = alternativesOf(schema, root);
  const names = new Map(
    shapes.flatMap((shape) =>
      (shape['x-enum-varnames'] ?? []).map(
        (name, at) => [listedValues(shape)?.[at], name] as const,
      ),
    ),
  );
  // TypeScript's type lists the values already.
  if (wording.words === 'typescript' && names.size === 0) return [];
  const choices = values.map((value) =>
    names.has(value) ? `${showValue(value)} (${names.get(value)})` : showValue(value),
  );
  if (values.length === 1 && values[0] !== null && shapes.some(({ type }) => type === 'null'))
    choices.push('null');
  return [
    choices.length > 1
      ? say('one of {0}', choices.join(' | '))
      : say('always {0}', `${choices[0]}`),
  ];
}

function refusedFacts(schema: JsonSchema): string[] {
  const refused = schema.not && choicesOf(schema.not)?.map(showValue);
  return refused ? [say('not {0}', refused.join(` ${say('or')} `))] : [];
}

/** What a reader's word for a type leaves unsaid. */
function typeFacts(schema: JsonSchema, { wording: { words } }: Place): string[] {
  const type = typeOf(schema);
  if (words === 'typescript') return type === 'integer' ? [say('integer')] : [];
  if (words !== 'json') return [];
  return type === 'date' ? [formatFact('date-time')] : type === 'bigint' ? [say('integer')] : [];
}

function listConstraints(given: JsonSchema, place: Place): readonly string[] {
  const { root, wording } = place;
  // The rules of a named type are stated once, where it is defined.
  if (wording.types?.of(given) && !wording.expands) return [];
  const schema = resolve(given, root);
  const inner = (child: JsonSchema): readonly string[] =>
    place.depth > MAX_LINE_DEPTH ? [] : constraintsAt(child, inside(place));
  const labelFacts = (label: string, child: JsonSchema | undefined): string[] => {
    const facts = child ? inner(child) : [];
    return facts.length > 0
      ? [`${label} ${facts.length > 1 ? `(${facts.join(', ')})` : facts[0]}`]
      : [];
  };
  const branches = branchesOf(schema) ?? [];
  const hasNamed = !wording.expands && branches.some((branch) => wording.types?.of(branch));
  const options = choicesOf(schema, root) && !hasNamed ? [] : branches;
  const present = options.filter(isPresent);
  const facts = [
    ...typeFacts(schema, place),
    ...(hasNamed ? [] : choiceFacts(schema, place)),
    ...refusedFacts(schema),
    ...sizeFact(schema.minLength, schema.maxLength, 'character'),
    ...(schema.prefixItems ? [] : sizeFact(schema.minItems, schema.maxItems, 'element')),
    ...sizeFact(schema.minProperties, schema.maxProperties, 'key'),
    ...valueFacts(schema),
    ...textFacts(schema),
    ...(schema['x-rules'] ?? [])
      .filter(({ rule }) => !(bytesKindOf(schema) && rule.startsWith('instance(')))
      .map(({ text }) => text)
      .filter(Boolean),
    ...(schema['x-checks'] ?? []).map(({ text }) => text),
    ...conversionFacts(schema),
    ...(schema.allOf ?? []).flatMap(inner),
    ...present.flatMap((option) =>
      present.length === 1
        ? inner(option)
        : labelFacts(say('if {0}', typeNameAt(option, { ...place, depth: 0 }).text), option),
    ),
    ...labelFacts(say('each key'), schema.propertyNames && { ...schema.propertyNames }), // a copy has no name
    ...(schema['x-unsafe-code'] ? [say('is run as code')] : []),
    ...(schema['x-table'] ? [] : labelFacts(say('each'), restOf(schema))),
    ...(schema.prefixItems ?? []).flatMap((item, index) =>
      labelFacts(say('element {0}', index), item),
    ),
  ];
  return [...new Set(facts)];
}

export const constraintsAt = memoized(listConstraints);
