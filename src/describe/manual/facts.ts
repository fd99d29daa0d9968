/** A JSON Schema in plain words. */

import { unicodePattern } from '../../core/specs/unicode-pattern.js';
import { asKeywords } from '../../manifest/declared-form.js';
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import {
  branchesOf,
  choicesOf,
  isPresent,
  optionsOf,
  resolve,
  restOf,
  typeOf,
} from '../../manifest/schema-reading.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { say } from '../../text/language/say.js';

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

type Wording<TWords> = (schema: JsonSchema, root: JsonSchema, depth?: number) => TWords;

/** Puts a schema that many others refer to into words once for each depth. */
function memoized<TWords>(word: Wording<TWords>): Wording<TWords> {
  const known = new WeakMap<JsonSchema, TWords[]>();
  return (given, root, depth = 0) => {
    const schema = asKeywords(given);
    const byDepth = known.get(schema) ?? [];
    known.set(schema, byDepth);
    byDepth[depth] ??= word(schema, root, depth);
    return byDepth[depth];
  };
}

/** The name of a type, such as `array of string` or `integer or null`. */
export const typeName: Wording<string> = memoized(nameType);

/** A schema's constraints in words, apart from its type and its keys. */
export const constraints: Wording<readonly string[]> = memoized(listConstraints);

function nameType(given: JsonSchema, root: JsonSchema, depth = 0): string {
  const schema = resolve(given, root);
  const inner = (child: JsonSchema): string => typeName(child, root, depth + 1);
  if (schema['x-table']) return say('table');
  const parts = optionsOf(schema) ?? schema.allOf;
  if (parts && depth > 3) return say('value');
  if (parts)
    return [...new Set(parts.map(inner))].join(` ${say(schema.allOf === parts ? 'and' : 'or')} `);
  const type = bytesKindOf(schema) ?? typeOf(schema);
  if (type === 'undefined') return say('nothing');
  if (schema.prefixItems && depth <= 3) return `[${schema.prefixItems.map(inner).join(', ')}]`;
  const rest = restOf(schema);
  const element = rest && !schema.properties && depth <= 3 ? inner(rest) : undefined;
  if (element === undefined || element === say('any')) return say(type);
  const isCompound = [say('or'), say('and')].some((word) => element.includes(` ${word} `));
  return say('{0} of {1}', say(type), isCompound ? `(${element})` : element);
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
  const min = schema.minimum === Number.MIN_SAFE_INTEGER ? undefined : schema.minimum;
  const max = schema.maximum === Number.MAX_SAFE_INTEGER ? undefined : schema.maximum;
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

function choiceFacts(schema: JsonSchema, root: JsonSchema): string[] {
  const choices = choicesOf(schema, root)?.map(showValue);
  const refused = schema.not && choicesOf(schema.not)?.map(showValue);
  return [
    ...(choices
      ? [
          choices.length > 1
            ? say('one of {0}', choices.join(' | '))
            : say('always {0}', `${choices[0]}`),
        ]
      : []),
    ...(refused ? [say('not {0}', refused.join(` ${say('or')} `))] : []),
  ];
}

function listConstraints(given: JsonSchema, root: JsonSchema, depth = 0): string[] {
  const schema = resolve(given, root);
  const { format, pattern }: JsonSchema = schema['x-type'] || bytesKindOf(schema) ? {} : schema;
  const inner = (child: JsonSchema): readonly string[] =>
    depth > 3 ? [] : constraints(child, root, depth + 1);
  const labelFacts = (label: string, child: JsonSchema | undefined): string[] => {
    const facts = child ? inner(child) : [];
    return facts.length > 0
      ? [`${label} ${facts.length > 1 ? `(${facts.join(', ')})` : facts[0]}`]
      : [];
  };
  const options = choicesOf(schema, root) ? [] : (branchesOf(schema) ?? []);
  const present = options.filter(isPresent);
  const facts = [
    ...choiceFacts(schema, root),
    ...sizeFact(schema.minLength, schema.maxLength, 'character'),
    ...(schema.prefixItems ? [] : sizeFact(schema.minItems, schema.maxItems, 'element')),
    ...sizeFact(schema.minProperties, schema.maxProperties, 'key'),
    ...valueFacts(schema),
    ...(format ? [formatFact(format)] : []),
    ...(pattern && !format ? [say('matching {0}', `/${pattern}/`)] : []),
    ...(schema['x-rules'] ?? [])
      .filter(({ rule }) => !(bytesKindOf(schema) && rule.startsWith('instance(')))
      .map(({ text }) => text)
      .filter(Boolean),
    ...(schema.allOf ?? []).flatMap(inner),
    ...present.flatMap((option) =>
      present.length === 1
        ? inner(option)
        : labelFacts(say('if {0}', typeName(option, root)), option),
    ),
    ...labelFacts(say('each key'), schema.propertyNames),
    ...(schema['x-unsafe-code'] ? [say('is run as code')] : []),
    ...(schema['x-table'] ? [] : labelFacts(say('each'), restOf(schema))),
    ...(schema.prefixItems ?? []).flatMap((item, index) =>
      labelFacts(say('element {0}', index), item),
    ),
  ];
  return [...new Set(facts)];
}

function defaultFacts(schema: JsonSchema): string[] {
  if (schema.default !== undefined) return [say('default {0}', showValue(schema.default))];
  if (!schema['x-default']) return [];
  return [
    schema['x-default'] === 'secret' ? say('has a default') : say('default computed at each call'),
  ];
}

/** The type, the constraints and the default. */
export function factsOf(schema: JsonSchema, root: JsonSchema = schema): string[] {
  return [
    typeName(schema, root),
    ...constraints(schema, root),
    ...defaultFacts(resolve(schema, root)),
  ];
}
