/** The keywords of one schema of a manifest, as OpenAPI wants them. */
import { BYTES_TYPE } from '../../../endpoint/wire-format.js';
import type { JsonSchema } from '../../../manifest/manifest.types.js';
import { bytesKindOf } from '../../../manifest/values/bytes.js';

/** Those of JSON Schema 2020-12, and those that OpenAPI 3.1 adds. */
const KEYWORDS: ReadonlySet<string> = new Set(
  `$ref $anchor $dynamicAnchor $dynamicRef $comment type enum const format pattern
  title description default examples example deprecated readOnly writeOnly
  minLength maxLength minimum maximum exclusiveMinimum exclusiveMaximum multipleOf
  items prefixItems unevaluatedItems minItems maxItems uniqueItems contains minContains maxContains
  properties patternProperties additionalProperties unevaluatedProperties propertyNames required
  minProperties maxProperties dependentRequired dependentSchemas anyOf oneOf allOf not if then else
  contentEncoding contentMediaType contentSchema discriminator externalDocs xml`.split(/\s+/),
);

export const ANY_TYPE = '*/*';

/** Metadata of an author's own becomes an extension, since linters refuse unknown keywords. */
export function withKnownKeywords({ 'x-id': _, ...schema }: JsonSchema): JsonSchema {
  const isDeprecated = schema['x-options']?.deprecated !== undefined;
  return Object.fromEntries(
    Object.entries(isDeprecated ? { ...schema, deprecated: true } : schema).map(([key, value]) => [
      KEYWORDS.has(key) || key.startsWith('x-') ? key : `x-${key}`,
      value,
    ]),
  );
}

/** Bytes inside JSON are base64. Any other schema is returned as it is. */
export function withBase64(schema: JsonSchema): JsonSchema {
  if (!bytesKindOf(schema)) return schema;
  const { format, ...own } = schema;
  return { type: 'string', ...own, ...{ contentEncoding: 'base64' } };
}

/** The media types that the spec of a file allows. */
export function mediaTypesOf(schema: JsonSchema): string[] {
  const listed = (schema['x-rules'] ?? []).flatMap(
    ({ rule }) => /^mime_type\((.*)\)$/.exec(rule)?.[1]?.match(/[\w.+*-]+\/[\w.+*-]+/g) ?? [],
  );
  return listed.length > 0 ? listed : [BYTES_TYPE];
}

/** The media types of a download. A `Blob` goes out with its own, unless its spec limits that. */
export function downloadTypesOf(schema: JsonSchema): string[] {
  const types = mediaTypesOf(schema);
  const isOpen = bytesKindOf(schema) !== 'bytes' && types.includes(BYTES_TYPE);
  return isOpen ? [...types, ANY_TYPE] : types;
}

/** Raw bytes. Generators go by `format`, though OpenAPI 3.1 itself needs only the media type. */
export function binarySchema(contentMediaType = BYTES_TYPE): JsonSchema {
  const isExact = contentMediaType !== ANY_TYPE;
  return { type: 'string', format: 'binary', ...(isExact && { contentMediaType }) };
}
