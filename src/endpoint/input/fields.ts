/** Decodes named texts by their declared types, as they come in a path, a query or a form. */

import { isBlob, propertyOf } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { elementShapes, ownValue, presentShapes, typeOf } from '../../manifest/schema-reading.js';
import { decode } from '../../manifest/values/decode.js';
import { readBoolean, readInteger, readNumber } from '../../manifest/values/scalars.js';
import { Text } from '../../manifest/values/text.js';
import type { Fields } from '../endpoint.types.js';
import { parseJsonField } from './parse-json.js';

/** The values of each name. A browser sends a file with no name and no bytes for an input that was left empty. */
export function fieldsOf(entries: Iterable<readonly [string, string | Blob]>): Fields {
  const fields = new Map<string, (string | Blob)[]>();
  for (const [name, value] of entries) {
    if (isBlob(value) && value.size === 0 && propertyOf(value, 'name') === '') continue;
    if (!fields.get(name)?.push(value)) fields.set(name, [value]);
  }
  return fields;
}

type Reader = (text: string) => unknown;

const READERS: Readonly<Record<string, Reader>> = {
  string: (text) => text,
  integer: readInteger,
  number: readNumber,
  boolean: readBoolean,
};

/** A reader for each parameter of one simple type. Most fields are such, and need no walk. */
export function simpleReaders(root: JsonSchema): ReadonlyMap<string, Reader> {
  const readers = new Map<string, Reader>();
  for (const [name, schema] of Object.entries(root.properties ?? {})) {
    const [only, other] = presentShapes(schema, root);
    const read =
      only && !other && !only.format?.includes('binary') && ownValue(READERS, typeOf(only));
    if (read && name !== '__proto__') readers.set(name, read);
  }
  return readers;
}

/** Returns undefined unless every field is a single text that a simple reader takes. */
export function decodeSimpleFields(
  fields: Fields,
  readers: ReadonlyMap<string, Reader>,
): Record<string, unknown> | undefined {
  const params: Record<string, unknown> = {};
  for (const [name, values] of fields) {
    const text = values[0];
    if (values.length > 1 || typeof text !== 'string' || text === 'null') return undefined;
    const value = readers.get(name)?.(text);
    if (value === undefined) return undefined;
    params[name] = value;
  }
  return params;
}

/** A name is repeated for an array. An array whose elements are not strings may also be JSON. */
function valueOfField(name: string, values: readonly (string | Blob)[], root: JsonSchema): unknown {
  const [first = '', second] = values;
  const schema = ownValue(root.properties, name) ?? {};
  const isList = presentShapes(schema, root).every(({ type }) => type === 'array');
  const takesText = elementShapes({ schema, root }).some((shape) => typeOf(shape) === 'string');
  const isJson = !takesText && !isBlob(first) && first.startsWith('[');
  const parts = values.map((value) => (isBlob(value) ? value : new Text(value)));
  return second === undefined && (!isList || isJson) ? parts[0] : parts;
}

export function decodeFields(
  fields: Fields,
  root: JsonSchema,
  maxNesting: number | undefined,
): unknown {
  const given = Array.from(fields, ([name, values]) => [name, valueOfField(name, values, root)]);
  const parse = (text: string): unknown => parseJsonField(text, maxNesting);
  return decode(Object.fromEntries(given), root, { root, parse });
}

/** A browser sends an input that was left empty, though only a string can be empty. */
export function withoutBlanks(fields: Fields, root: JsonSchema): Fields {
  const isBlank = (name: string, [value, other]: readonly (string | Blob)[]): boolean => {
    const schema = ownValue(root.properties, name);
    if (value !== '' || other !== undefined || !schema) return false;
    return !presentShapes(schema, root).some(
      (shape) => ['string', 'any'].includes(typeOf(shape)) && shape.format !== 'binary',
    );
  };
  return new Map([...fields].filter(([name, values]) => !isBlank(name, values)));
}
