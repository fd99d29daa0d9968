/** Which parameters travel as JSON text in a path, a query or a form. */
import type { JsonSchema } from './manifest.types.js';
import { listedValues, presentShapes, restOf, typeOf } from './schema-reading.js';

/** Whether a shape leaves the type of its value open. */
export const isUntyped = (shape: JsonSchema): boolean =>
  typeOf(shape) === 'any' && !listedValues(shape);

/** The alternatives of a list's elements, those of a tuple's places included. */
export function elementsOf(list: JsonSchema, root: JsonSchema): JsonSchema[] {
  const { prefixItems } = list;
  const rest = restOf(list) ?? (prefixItems || list.items === false ? [] : {});
  return [prefixItems ?? [], rest].flat().flatMap((element) => presentShapes(element, root));
}

/** Whether a list may hold hashes or lists. */
export function hasCollections(list: JsonSchema, root: JsonSchema): boolean {
  return elementsOf(list, root).some(({ type }) => type === 'object' || type === 'array');
}

/** Whether a value has more structure than one text, or a repeated name, can show. */
export function isJsonField(schema: JsonSchema, root: JsonSchema): boolean {
  return presentShapes(schema, root).some(
    (shape) =>
      shape.type === 'object' ||
      (shape.type === 'array' &&
        (hasCollections(shape, root) || elementsOf(shape, root).some(isUntyped))),
  );
}
