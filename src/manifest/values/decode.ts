/**
 * Turns what came from outside (argv, config, a query, JSON) into values of the declared types.
 * What cannot be read is passed on as it came, and validation then rejects it.
 */

import { MAX_DEPTH } from '../../core/specs/limits.js';
import { TYPE_TESTS } from '../../core/specs/rule-table.js';
import type { Json, JsonSchema } from '../manifest.types.js';
import { alternativesOf, ownValue, restOf, typeOf } from '../schema-reading.js';
import { toJson } from './encode.js';
import {
  readBigint,
  readBoolean,
  readDate,
  readInteger,
  readIsoDate,
  readNumber,
} from './scalars.js';

/** A value that has no type until its schema gives it one. */
export class Text {
  readonly source: string;
  /** What it stands for where no type is declared. */
  readonly untyped: unknown;

  constructor(source: string, untyped: unknown = source) {
    this.source = source;
    this.untyped = untyped;
  }
}

export type Path = readonly (string | number)[];

export interface Decoding {
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  /** Reads text that stands for an array or a hash, and gives nothing if it cannot. */
  readonly parse?: (text: string) => unknown;
  /** Told of each text that is not of the type, or of any of the types, declared. */
  readonly onUnreadable?: (path: Path, types: string[], text: string) => void;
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

function isAllowed(value: unknown, schema: JsonSchema): boolean {
  const choices = schema.const === undefined ? schema.enum : [schema.const];
  return !choices || choices.includes(toJson(value) as Json);
}

function readAs(text: Text, schema: JsonSchema, { parse }: Decoding): unknown {
  const type = typeOf(schema);
  if (type === 'any') {
    const spelt = schema.enum?.filter((choice) => String(choice) === text.source) ?? [];
    return spelt.length > 0 ? spelt[0] : text.untyped;
  }
  if (schema.type !== 'array' && schema.type !== 'object')
    return ownValue(READERS, type)?.(text.source);
  const value = parse?.(text.source);
  return (schema.type === 'array' ? Array.isArray : TYPE_TESTS.hash)(value) ? value : undefined;
}

/** Takes the first alternative that can read the text. Beside a string, `007` is no number. */
function read(text: Text, alternatives: readonly JsonSchema[], decoding: Decoding): unknown {
  const takesText = alternatives.some(
    (one) => typeOf(one) === 'string' && isAllowed(text.source, one),
  );
  let unlisted: unknown;
  for (const schema of alternatives) {
    const value = readAs(text, schema, decoding);
    const isRespelt = typeof value !== 'object' && String(value) !== text.source;
    if (value === undefined || (takesText && isRespelt)) continue;
    if (isAllowed(value, schema)) return value;
    unlisted ??= value;
  }
  return unlisted;
}

function revive(value: unknown, schema: JsonSchema): unknown {
  const type = typeOf(schema);
  if (type === 'date' && typeof value === 'string') return readIsoDate(value);
  if (type === 'bigint' && (typeof value === 'string' || Number.isSafeInteger(value))) {
    return readBigint(String(value));
  }
  const isOfType = schema.type === (value === null ? 'null' : typeof value) && !schema['x-type'];
  const fits = isOfType || type === 'any' || (type === 'integer' && Number.isInteger(value));
  return fits && isAllowed(value, schema) ? value : undefined;
}

/** Judges by the keys and the discriminators alone, so that the cost stays linear. */
function suits(value: object, schema: JsonSchema): boolean {
  if (Array.isArray(value)) return schema.type === 'array';
  if (schema.type !== 'object' || schema.required?.some((key) => !Object.hasOwn(value, key)))
    return false;
  return Object.entries(schema.properties ?? {}).every(([key, { const: only, enum: choices }]) => {
    const given = ownValue(Object(value), key);
    const listed = only === undefined ? choices : [only];
    const isGiven = (choice: Json): boolean =>
      given instanceof Text ? String(choice) === given.source : choice === given;
    return given === undefined || !listed || listed.some(isGiven);
  });
}

function decodeInside(
  value: object,
  alternatives: readonly JsonSchema[],
  decoding: Decoding,
  path: Path,
): unknown {
  const type = Array.isArray(value) ? 'array' : 'object';
  const candidates = alternatives.filter((one) => one.type === type);
  const schema =
    (candidates.length > 1 && candidates.find((one) => suits(value, one))) || candidates[0] || {};
  const inner = (item: unknown, key: string | number, own: JsonSchema | undefined): unknown =>
    decode(item, own ?? restOf(schema) ?? ANY, decoding, [...path, key]);
  if (!Array.isArray(value)) {
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, item]) => [key, inner(item, key, ownValue(schema.properties, key))]),
    );
  }
  const items = value.map((item, index) => inner(item, index, schema.prefixItems?.[index]));
  if (typeOf(schema) === 'set') return new Set(items);
  const isMap =
    typeOf(schema) === 'map' && items.every((pair) => Array.isArray(pair) && pair.length === 2);
  return isMap ? new Map(items as [unknown, unknown][]) : items;
}

const ANY: JsonSchema = {};

/** Decodes JSON, in which any part may still be `Text`. A string in JSON is never a number or a boolean. */
export function decode(
  given: unknown,
  schema: JsonSchema,
  decoding: Decoding,
  path: Path = [],
): unknown {
  if (path.length > MAX_DEPTH) return given;
  const alternatives = alternativesOf(schema, decoding.root);
  const value = given instanceof Text ? read(given, alternatives, decoding) : given;
  if (Array.isArray(value) || TYPE_TESTS.hash(value)) {
    return decodeInside(value as object, alternatives, decoding, path);
  }
  if (!(given instanceof Text)) {
    return alternatives.map((one) => revive(value, one)).find((one) => one !== undefined) ?? value;
  }
  if (value !== undefined) return value;
  decoding.onUnreadable?.(path, alternatives.map(typeOf), given.source);
  return given.source;
}
