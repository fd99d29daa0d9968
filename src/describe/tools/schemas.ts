/** A manifest's schemas as those of an MCP tool: plain JSON Schema, with an object at the root. */
import { compact, unlessEmpty } from '../../manifest/compact.js';
import type { JsonSchema, Manifest, MethodManifest } from '../../manifest/manifest.types.js';
import { hoist, paramsSchema } from '../../manifest/params-schema.js';
import { alternativesOf, isPresent, listedValues } from '../../manifest/schema-reading.js';
import { mapSubschemas } from '../../manifest/subschemas.js';
import { bytesKindOf } from '../../manifest/values/bytes.js';
import { unwrap } from '../names/unwrap.js';
import { withBase64, withKnownKeywords } from '../openapi/schemas/keywords.js';

type Side = 'input' | 'output';

export type ObjectSchema = JsonSchema & { type: 'object' };

export interface Output {
  readonly schema: ObjectSchema;
  /** The result is no object, so it goes under the key `result`. */
  readonly isWrapped: boolean;
}

function distinct(schemas: readonly JsonSchema[]): JsonSchema[] {
  return [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
}

function unionOf(schemas: readonly JsonSchema[]): JsonSchema {
  const anyOf = distinct(schemas);
  return (anyOf.length === 1 && anyOf[0]) || { anyOf };
}

/** Clients that validate by draft 7 do not know `prefixItems`, and apply `items` to every element. */
function withPortableTuple(schema: JsonSchema): JsonSchema {
  const { prefixItems, items, maxItems = Infinity } = schema;
  if (!prefixItems) return schema;
  if (prefixItems.length === 0) {
    const { prefixItems: _, ...list } = schema;
    return items === false ? { ...list, items: {}, maxItems: 0 } : list;
  }
  if (items === false)
    return {
      ...schema,
      items: unionOf(prefixItems),
      maxItems: Math.min(maxItems, prefixItems.length),
    };
  return { ...schema, items: typeof items === 'object' ? unionOf([...prefixItems, items]) : {} };
}

/** A model knows none of mcbain's keywords, so what they say goes into the description. */
function descriptionOf(schema: JsonSchema): string | undefined {
  const { description, 'x-rules': rules = [], 'x-checks': checks = [] } = schema;
  const values = listedValues(schema) ?? [];
  const names = schema['x-enum-varnames']?.map((name, at) => `${values[at]} is ${name}`);
  const advice = schema['x-options']?.deprecated;
  const facts = [
    bytesKindOf(schema) && 'in base64',
    names?.join(', '),
    ...[...rules, ...checks].map(({ text }) => text),
  ];
  const told = facts.filter(Boolean).join('; ');
  return (
    [description, told && `(${told})`, advice && `Deprecated. ${advice}`]
      .filter(Boolean)
      .join(' ') || undefined
  );
}

function withoutUndefined(options: JsonSchema[]): JsonSchema[] {
  const others = options.filter((option) => option['x-type'] !== 'undefined');
  return others.length > 0 ? others : options;
}

/** Some hosts refuse a whole server for one array that has no `items`. */
function withItems(schema: JsonSchema): JsonSchema {
  return [schema.type].flat().includes('array') ? { items: {}, ...schema } : schema;
}

function translate(given: JsonSchema, side: Side): JsonSchema {
  const known = Object.entries(withKnownKeywords(withBase64(given)));
  const { oneOf, format, ...plain }: JsonSchema = Object.fromEntries(
    known.filter(([keyword]) => !keyword.startsWith('x-')),
  );
  const schema: JsonSchema = compact({
    ...plain,
    // Options that were told apart by what is dropped here may now overlap.
    ...(oneOf && (plain.anyOf ? { oneOf } : { anyOf: oneOf })),
    ...(given['x-type'] === 'undefined' && { type: 'null' }),
    description: descriptionOf(given),
    // A client refuses a whole result if its idea of `email` or `uri` is narrower than the spec's.
    format: side === 'input' || given['x-type'] === 'date' ? format : undefined,
    $defs: given.$defs && Object.keys(given.$defs).length > 0 ? given.$defs : undefined,
  });
  // JSON has no `undefined`. A result has null in its place, and a caller leaves the key out.
  if (side === 'input' && schema.anyOf) schema.anyOf = withoutUndefined(schema.anyOf);
  // The last option of a lenient result stands for any value.
  if (side === 'output' && given['x-lenient'] && schema.anyOf)
    schema.anyOf = schema.anyOf.map((one, at) => (at > 0 && one['x-type'] ? {} : one));
  const written = mapSubschemas(schema, (inner) => translate(inner, side));
  if (written.anyOf) written.anyOf = distinct(written.anyOf);
  return withItems(withPortableTuple(written));
}

/** Hosts refuse `anyOf` at the root, so signatures are merged, and the description tells them apart. */
export function inputSchemaOf(method: MethodManifest, { unknownParams }: Manifest): ObjectSchema {
  const { required = [], ...schema } = translate(paramsSchema(method), 'input');
  const [first = [], ...others] = (method.signatures ?? []).map(({ params }) =>
    params.filter((param) => param.required).map(({ name }) => name),
  );
  const always = first.filter((name) => others.every((names) => names.includes(name)));
  return {
    ...schema,
    type: 'object',
    ...compact({ required: unlessEmpty([...required, ...always]) }),
    ...(unknownParams === 'reject' && !method.otherParams && { additionalProperties: false }),
  };
}

const TRUNCATED: JsonSchema = { type: 'string', description: 'Says why, if there was more.' };

/** Returns undefined where nothing is declared, or where the result may be a file. */
export function outputOf({
  returns,
  resultDescription,
  stream,
  optionalResult,
}: MethodManifest): Output | undefined {
  if (!returns) return undefined;
  const shapes = alternativesOf(returns, returns);
  const isUnknown = (shape: JsonSchema): boolean =>
    isPresent(shape) && !['type', 'enum', 'const', 'allOf'].some((keyword) => keyword in shape);
  if (
    shapes.every((shape) => shape['x-type'] === 'undefined') ||
    shapes.some((shape) => bytesKindOf(shape) || isUnknown(shape))
  )
    return undefined;

  const $defs: Record<string, JsonSchema> = {};
  const value = hoist(returns, '', $defs);
  const declared = optionalResult ? { anyOf: [value, { type: 'null' }] } : value;
  const finish = (root: JsonSchema, isWrapped: boolean): Output => ({
    schema: {
      ...translate({ ...root, ...compact({ description: resultDescription }), $defs }, 'output'),
      type: 'object',
    },
    isWrapped,
  });
  if (stream) {
    const properties = { items: { type: 'array', items: declared }, truncated: TRUNCATED };
    return finish({ properties, required: ['items'] }, false);
  }
  const root = unwrap(returns, returns);
  if (!optionalResult && shapes.every(({ type }) => type === 'object')) return finish(root, false);
  return finish({ properties: { result: declared }, required: ['result'] }, true);
}
