/** The shapes that a value may have, each as one schema without a union. */
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import { optionsOf, ownValue, resolve, typeOf } from '../../manifest/schema-reading.js';
import { isSame, valuesOf } from './constraints.js';

export interface Shape {
  readonly schema: JsonSchema;
  /** The schema that holds its `$defs`. */
  readonly root: JsonSchema;
}

/** A union that refers to itself would have no end. */
const MAX_NESTING = 8;

const NOTES = /^(description|title|examples|\$defs|default|x-(default|options|nullish))$/;

function typeOfValue(value: Json): string {
  if (value === null || Array.isArray(value)) return value ? 'array' : 'null';
  return Number.isInteger(value) ? 'integer' : typeof value;
}

function spread(given: JsonSchema, root: JsonSchema, depth: number): JsonSchema[] {
  const schema = resolve(given, root);
  const { anyOf, oneOf, ...around } = schema;
  const options = depth < MAX_NESTING ? optionsOf(schema) : undefined;
  const nullish = schema['x-nullish'] ? [{ type: 'null' }] : [];
  if (!options) {
    const values = schema.type === undefined ? valuesOf(schema) : undefined;
    const typed = values?.map((value) => ({ ...schema, type: typeOfValue(value), enum: [value] }));
    return [...(typed ?? (typeOf(schema) === 'never' ? [] : [schema])), ...nullish];
  }
  // What is asked of the union is asked of each option. Where both use a keyword, both must hold.
  const asked = Object.fromEntries(
    Object.entries(anyOf || oneOf ? around : {}).filter(([keyword]) => !NOTES.test(keyword)),
  );
  const withAsked = (option: JsonSchema): JsonSchema =>
    Object.keys(asked).some((keyword) => keyword in option)
      ? { allOf: [option, asked] }
      : { ...asked, ...option };
  return [
    ...options.flatMap((option) => spread(option, root, depth + 1)).map(withAsked),
    ...nullish,
  ];
}

const known = new WeakMap<JsonSchema, Shape[]>();

/** The same schema always gives the same objects, by which a comparison knows that it has come round. */
export function shapesOf({ schema, root }: Shape): Shape[] {
  const shapes = known.get(schema) ?? spread(schema, root, 0).map((one) => ({ schema: one, root }));
  known.set(schema, shapes);
  return shapes;
}

/** Whether every value of the first type is of the second. */
export function isWithin(inner: JsonSchema, outer: JsonSchema): boolean {
  const [own, other] = [typeOf(inner), typeOf(outer)];
  return own === other || other === 'any' || (own === 'integer' && other === 'number');
}

/** Whether two shapes may be the old and the new form of one option of a union. */
export function areAkin({ schema: left }: Shape, { schema: right }: Shape): boolean {
  const clashes = ([key, { const: tag }]: [string, JsonSchema]): boolean => {
    const other = ownValue(right.properties, key)?.const;
    return tag !== undefined && other !== undefined && !isSame(tag, other);
  };
  return (
    (isWithin(left, right) || isWithin(right, left)) &&
    !Object.entries(left.properties ?? {}).some(clashes)
  );
}
