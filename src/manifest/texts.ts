/** The texts for people in a manifest: descriptions, summaries and the words of rules. */
import { isHash } from '../core/values/type-guards.js';
import type { Translator } from '../text/language/translator.js';

/** `rule` is given with the text of a rule. */
type Change = (text: string, rule?: string) => string;

const TEXTS = new Set([
  'description',
  'resultDescription',
  'title',
  'summary',
  'deprecated',
  'group',
]);
/** These hold values, in which a `description` is data. */
const DATA = new Set(['default', 'const', 'enum', 'meta', 'set', 'translations']);
/** The keys inside these are the author's names. */
const MAPS = new Set(['properties', 'patternProperties', '$defs', 'securitySchemes']);

function mapValues(hash: object, map: (value: unknown, key: string) => unknown): object {
  return Object.fromEntries(Object.entries(hash).map(([key, value]) => [key, map(value, key)]));
}

function mapPart(part: unknown, change: Change): unknown {
  if (Array.isArray(part)) return part.map((item) => mapPart(item, change));
  if (!isHash(part)) return part;
  return mapValues(part, (value, key) => {
    if (typeof value === 'string' && value !== '') {
      if (key === 'text' && typeof part.rule === 'string') return change(value, part.rule);
      return TEXTS.has(key) ? change(value) : value;
    }
    if (MAPS.has(key) && isHash(value)) return mapValues(value, (one) => mapPart(one, change));
    if (key !== 'examples') return DATA.has(key) ? value : mapPart(value, change);
    // A schema's examples are values, and a method's are values but for the summary.
    if (!('fullName' in part) || !Array.isArray(value)) return value;
    return value.map((one) => (one.summary ? { ...one, summary: change(one.summary) } : one));
  });
}

/** A copy of a manifest, or of a part of one, in another language. */
export function translateTexts<TPart extends object>(part: TPart, translator: Translator): TPart {
  return mapPart(part, (text, rule) =>
    rule === undefined ? translator.text(text) : translator.message(text, rule),
  ) as TPart; // only strings have changed
}

/** Each text, with its rule if it is that of one. */
export function textsOf(part: object): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>();
  mapPart(part, (text, rule) => {
    texts.set(text, rule);
    return text;
  });
  return texts;
}
