/** Decodes named texts by their declared types, as they come in a path, a query or a form. */

import { isBlob, propertyOf } from '../../core/values/type-guards.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { ownValue, presentShapes, typeOf } from '../../manifest/schema-reading.js';
import { decode } from '../../manifest/values/decode.js';
import { readBoolean, readInteger, readNumber } from '../../manifest/values/scalars.js';
import type { Fields } from '../endpoint.types.js';
import { type FieldRules, valueOfFields } from './field-values.js';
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
    const isSimple = only && !other && !only.format?.includes('binary') && !only['x-preprocess'];
    const read = isSimple && ownValue(READERS, typeOf(only));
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
    if (values.length > 1 || typeof text !== 'string' || text === 'null' || text === '')
      return undefined;
    const value = readers.get(name)?.(text);
    if (value === undefined) return undefined;
    params[name] = value;
  }
  return params;
}

export function decodeFields(fields: Fields, rules: FieldRules): unknown {
  const { root, maxNesting } = rules;
  const parse = (text: string): unknown => parseJsonField(text, maxNesting);
  return decode(valueOfFields(fields, rules), root, { root, parse });
}
