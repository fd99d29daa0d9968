/**
 * Turns what came from outside (argv, config, a query, JSON) into values of the declared types.
 * What cannot be read is passed on as it came, and validation then rejects it.
 */

import { isHash } from '../../core/specs/type-guards.js';
import type { Json, JsonSchema } from '../manifest.types.js';
import { ownValue, typeOf } from '../schema-reading.js';
import { toJson } from './encode.js';
import {
  readBigint,
  readBoolean,
  readDate,
  readInteger,
  readIsoDate,
  readNumber,
} from './scalars.js';
import { type Descend, type Path, walk } from './walk.js';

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

export interface Decoding {
  /** The schema that holds the `$defs`. */
  readonly root: JsonSchema;
  /** Reads text that stands for an array or a hash, and returns undefined if it cannot. */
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
  return (schema.type === 'array' ? Array.isArray : isHash)(value) ? value : undefined;
}

/** Takes the first alternative that can read the text. Beside a string, `007` is no number. */
function readText(text: Text, alternatives: readonly JsonSchema[], decoding: Decoding): unknown {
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

function reviveJson(value: unknown, schema: JsonSchema): unknown {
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
function suitsHash(hash: Record<string, unknown>, schema: JsonSchema): boolean {
  if (schema.required?.some((key) => !Object.hasOwn(hash, key))) return false;
  return Object.entries(schema.properties ?? {}).every(([key, { const: only, enum: choices }]) => {
    const given = ownValue(hash, key);
    const listed = only === undefined ? choices : [only];
    const isGiven = (choice: Json): boolean =>
      given instanceof Text ? String(choice) === given.source : choice === given;
    return given === undefined || !listed || listed.some(isGiven);
  });
}

function decodeHash(
  hash: Record<string, unknown>,
  shapes: readonly JsonSchema[],
  descend: Descend,
): unknown {
  const hashes = shapes.filter(({ type }) => type === 'object');
  const suited = hashes.length > 1 ? hashes.find((one) => suitsHash(hash, one)) : undefined;
  return descend(hash, suited ? [suited] : hashes.slice(0, 1));
}

const isPair = (item: unknown): item is [unknown, unknown] =>
  Array.isArray(item) && item.length === 2;

function decodeList(list: unknown[], shapes: readonly JsonSchema[], descend: Descend): unknown {
  const shape = shapes.find(({ type }) => type === 'array') ?? {};
  const items = descend(list, [shape]) as unknown[]; // the copy of a list is a list
  if (typeOf(shape) === 'set') return new Set(items);
  return typeOf(shape) === 'map' && items.every(isPair) ? new Map(items) : items;
}

/** Decodes JSON, in which any part may still be `Text`. A string in JSON is never a number or a boolean. */
export function decode(input: unknown, schema: JsonSchema, decoding: Decoding): unknown {
  return walk(input, schema, decoding.root, (given, { shapes, path }, descend) => {
    const value = given instanceof Text ? readText(given, shapes, decoding) : given;
    if (Array.isArray(value)) return decodeList(value, shapes, descend);
    if (isHash(value)) return decodeHash(value, shapes, descend);
    if (!(given instanceof Text))
      return shapes.map((one) => reviveJson(value, one)).find((one) => one !== undefined) ?? value;
    if (value !== undefined) return value;
    decoding.onUnreadable?.([...path], shapes.map(typeOf), given.source);
    return given.source;
  });
}
