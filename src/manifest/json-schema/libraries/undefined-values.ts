/**
 * JSON leaves out a key whose value is `undefined`, and writes such an element as `null`. Readers
 * mark the values that may be `undefined`, and the schema of a result is loosened around them.
 */
import { unlessEmpty } from '../../compact.js';
import type { JsonSchema } from '../../manifest.types.js';
import { ownValue, targetOf } from '../../schema-reading.js';
import { mapSubschemas } from '../../subschemas.js';
import { lenient, publishedAs } from '../publish.js';

interface Marked extends JsonSchema {
  '~undefined'?: true;
}

export const orUndefined = (schema: JsonSchema): Marked => ({ ...schema, '~undefined': true });

export function withoutUndefined({ '~undefined': _, ...schema }: Marked): JsonSchema {
  return schema;
}

const isTyped = (schema: JsonSchema): boolean =>
  ['type', 'x-type', 'enum', 'const', 'not'].some((keyword) => keyword in schema);

/** Removes the marks of an input, in which JSON never holds `undefined`. */
export function unmarked(schema: JsonSchema): JsonSchema {
  return mapSubschemas(withoutUndefined(schema), unmarked);
}

/** Removes the marks of an output, and publishes what JSON makes of them. `root` holds the `$defs`. */
export function asWritten(start: JsonSchema, root: JsonSchema): JsonSchema {
  const verdicts = new Map<JsonSchema, boolean>();
  function judge(schema: Marked): boolean {
    if (schema['~undefined'] || schema['x-type'] === 'undefined') return true;
    if (isTyped(schema)) return false;
    const target = targetOf(schema, root);
    if (target) return mayBeUndefined(target);
    return schema.anyOf?.some(mayBeUndefined) ?? schema.allOf?.every(mayBeUndefined) ?? true;
  }
  function mayBeUndefined(schema: JsonSchema): boolean {
    if (!verdicts.has(schema)) {
      verdicts.set(schema, false); // ends the recursion of a union that refers to itself
      verdicts.set(schema, judge(schema));
    }
    return verdicts.get(schema) === true;
  }
  function writePart(part: JsonSchema, keyword: string): JsonSchema {
    const isElement = keyword === 'items' || keyword === 'prefixItems';
    const refusesNull = 'type' in part || 'anyOf' in part || 'allOf' in part || '$ref' in part;
    const written = write(part);
    return isElement && refusesNull && mayBeUndefined(part)
      ? lenient(written, { type: 'null' })
      : written;
  }
  function write(schema: JsonSchema): JsonSchema {
    const { properties, required = [], additionalProperties: rest } = schema;
    const written = mapSubschemas(withoutUndefined(schema), writePart);
    const present = required.filter(
      (key) => !mayBeUndefined(ownValue(properties, key) ?? (typeof rest === 'object' ? rest : {})),
    );
    return present.length < required.length
      ? publishedAs(written, { required: unlessEmpty(present) })
      : written;
  }
  return write(start);
}
