/** How a parameter is written in a path, a query or a form, which can say less than JSON. */
import { elementsOf, isJsonField, isUntyped } from '../../manifest/json-fields.js';
import type { JsonSchema, ParamManifest } from '../../manifest/manifest.types.js';
import { presentShapes, restOf } from '../../manifest/schema-reading.js';
import { splitAnnotations } from '../../manifest/subschemas.js';
import type { Components } from './schemas/components.js';

const WITHOUT_BRACKETS = /^[^[\]]+$/;

export const isNested = ({ schema }: ParamManifest): boolean => isJsonField(schema, schema);

/** A form repeats a name for each element, so it cannot tell `[[1]]` from `[1]`. */
export function hasListOfLists({ schema: root }: ParamManifest): boolean {
  return presentShapes(root, root)
    .flatMap((shape) => (shape.type === 'array' ? elementsOf(shape, root) : []))
    .some((element) => element.type === 'array' || isUntyped(element));
}

/** Whether a parameter is an object of scalars, which is all that the style `deepObject` defines. */
export function isFlatObject({ schema: root }: ParamManifest): boolean {
  const isScalar = (shape: JsonSchema): boolean =>
    shape.type !== 'object' && shape.type !== 'array' && !isUntyped(shape);
  function isFlat(shape: JsonSchema): boolean {
    const { type, properties = {} } = shape;
    const values = [Object.values(properties), restOf(shape) ?? []].flat();
    return (
      type === 'object' &&
      values.length > 0 &&
      Object.keys(properties).every((key) => WITHOUT_BRACKETS.test(key)) &&
      values.every((value) => presentShapes(value, root).every(isScalar))
    );
  }
  const shapes = presentShapes(root, root);
  return shapes.length > 0 && shapes.every(isFlat);
}

/** A spec with a fallback takes any value, but only the declared ones have a spelling. */
function declaredSchema(root: JsonSchema, components: Components): JsonSchema {
  if (!root['x-lenient']) return components.write(root);
  const [{ $defs, title, 'x-id': _, ...notes }] = splitAnnotations(root);
  return { ...components.write(root.anyOf?.[0] ?? {}, root), ...notes };
}

/** The schema of a parameter that is one text, or a name that is repeated for each element. */
export function fieldSchema(param: ParamManifest, components: Components): JsonSchema {
  const schema = declaredSchema(param.schema, components);
  const shapes = presentShapes(param.schema, param.schema);
  if (shapes.length === 0) return schema;
  // Where no type is declared, the method gets the text itself.
  if (shapes.every(isUntyped)) return { type: 'string', ...schema };
  // An empty list leaves no trace, so it would be a missing parameter.
  const needsElement = param.required && shapes.every(({ type }) => type === 'array');
  return needsElement ? { ...schema, minItems: schema.minItems || 1 } : schema;
}

/** The schema of a flat object as `name[key]=value`. An empty one leaves no trace. */
export function bracketsSchema(param: ParamManifest, components: Components): JsonSchema {
  const shapes = presentShapes(param.schema, param.schema);
  const needsKey = param.required && shapes.some(({ required }) => !required?.length);
  return {
    ...(needsKey && { minProperties: 1 }),
    ...(shapes.some(restOf) && { propertyNames: { pattern: WITHOUT_BRACKETS.source } }),
    ...declaredSchema(param.schema, components),
  };
}
