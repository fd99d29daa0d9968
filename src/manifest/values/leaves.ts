/** Reads one text, or one scalar of JSON, by its declared type. */

import { isHash, isSetOrMap } from '../../core/values/type-guards.js';
import type { Json, JsonSchema } from '../manifest.types.js';
import { listedValues, ownValue, typeOf } from '../schema-reading.js';
import { fromBase64 } from './base64.js';
import { asDeclaredBytes, bytesKindOf } from './bytes.js';
import { toJson } from './encode.js';
import {
  readBigint,
  readBoolean,
  readDate,
  readInteger,
  readIsoDate,
  readNumber,
} from './scalars.js';
import { Line, Text } from './text.js';

/** Reads text that stands for an array or a hash. */
export type Parse = (text: Text) => unknown;

/** What JSON writes as a list. YAML has sets and maps of its own. */
export function isList(value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return Array.isArray(value) || isSetOrMap(value);
}

const READERS: Readonly<Record<string, (text: string) => unknown>> = {
  string: (text) => text,
  number: readNumber,
  integer: readInteger,
  bigint: readBigint,
  boolean: readBoolean,
  date: readDate,
  null: (text) => (text === 'null' ? null : undefined),
};

export function isAllowed(value: unknown, schema: JsonSchema): boolean {
  const choices = schema.const === undefined ? schema.enum : [schema.const];
  return !choices || choices.includes(toJson(value) as Json);
}

function readBytes(text: string, schema: JsonSchema): unknown {
  const bytes = fromBase64(text);
  return bytes && asDeclaredBytes(bytes, schema);
}

function readAs(text: Text, schema: JsonSchema, parse: Parse): unknown {
  const type = typeOf(schema);
  if (type === 'any') {
    const spelt = schema.enum?.filter((choice) => String(choice) === text.source) ?? [];
    return spelt.length > 0 ? spelt[0] : text.untyped;
  }
  if (schema.type !== 'array' && schema.type !== 'object')
    return ownValue(READERS, type)?.(text.source);
  const value = parse(text);
  return (schema.type === 'array' ? isList : isHash)(value) ? value : undefined;
}

/** Takes the first alternative that can read the text. Beside a string, `007` is no number. */
function readExactly(text: Text, alternatives: readonly JsonSchema[], parse: Parse): unknown {
  const takesText = alternatives.some(
    (one) => typeOf(one) === 'string' && isAllowed(text.source, one),
  );
  let unlisted: unknown;
  for (const schema of alternatives) {
    const value = readAs(text, schema, parse);
    const isRespelt = typeof value !== 'object' && String(value) !== text.source;
    if (value === undefined || (takesText && isRespelt)) continue;
    if (isAllowed(value, schema)) return value;
    unlisted ??= value;
  }
  return unlisted;
}

/** Returns undefined if no alternative can read the text. */
export function readText(text: Text, alternatives: readonly JsonSchema[], parse: Parse): unknown {
  const trimmed = text instanceof Line ? text.source.trim() : text.source;
  if (trimmed !== text.source) {
    const typed = alternatives.filter((one) => one.type !== 'array' && one.type !== 'object');
    const value = readExactly(new Text(trimmed), typed, parse);
    const isListed = typed.some((one) => listedValues(one)?.includes(trimmed));
    if (value !== undefined && (typeof value !== 'string' || isListed)) return value;
  }
  return readExactly(text, alternatives, parse);
}

/** Returns undefined if a scalar in JSON is not of the type. */
export function reviveJson(value: unknown, schema: JsonSchema): unknown {
  const type = typeOf(schema);
  if (type === 'date' && typeof value === 'string') return readIsoDate(value);
  if (type === 'bigint' && (typeof value === 'string' || Number.isSafeInteger(value))) {
    return readBigint(String(value));
  }
  if (typeof value === 'string' && bytesKindOf(schema)) return readBytes(value, schema);
  const isOfType = schema.type === (value === null ? 'null' : typeof value) && !schema['x-type'];
  const fits = isOfType || type === 'any' || (type === 'integer' && Number.isInteger(value));
  return fits && isAllowed(value, schema) ? value : undefined;
}
