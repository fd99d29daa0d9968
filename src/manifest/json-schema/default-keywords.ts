/** How a schema shows its default. */
import { compact } from '../compact.js';
import type { JsonSchema } from '../manifest.types.js';
import { toJson } from '../values/encode.js';

type DefaultKeywords = Pick<JsonSchema, 'default' | 'x-default' | 'x-default-number'>;

/** Parts a schema into the keywords of its default, and the rest. */
export function splitDefault(schema: JsonSchema): [DefaultKeywords, JsonSchema] {
  const { default: value, 'x-default': kind, 'x-default-number': number, ...rest } = schema;
  return [compact({ default: value, 'x-default': kind, 'x-default-number': number }), rest];
}

export function defaultKeywords(value: unknown): DefaultKeywords {
  // JSON would write these numbers as null.
  if (typeof value === 'number' && !Number.isFinite(value))
    return {
      'x-default-number': Number.isNaN(value) ? 'NaN' : value > 0 ? 'Infinity' : '-Infinity',
    };
  const json = toJson(value);
  return json === undefined ? { 'x-default': 'computed' } : { default: json };
}
