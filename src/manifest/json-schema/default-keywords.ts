/** How a schema shows a default that is a value. */
import type { JsonSchema } from '../manifest.types.js';
import { toJson } from '../values/encode.js';

export function defaultKeywords(value: unknown): Pick<JsonSchema, 'default' | 'x-default'> {
  // JSON would write these numbers as null.
  if (typeof value === 'number' && !Number.isFinite(value))
    return { 'x-default': Number.isNaN(value) ? 'NaN' : value > 0 ? 'Infinity' : '-Infinity' };
  const json = toJson(value);
  return json === undefined ? { 'x-default': 'computed' } : { default: json };
}
