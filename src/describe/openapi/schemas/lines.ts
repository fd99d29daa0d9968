/** One line of a stream in JSON Lines. */
import type { JsonSchema } from '../../../manifest/manifest.types.js';

const lineWith = (key: string, value: JsonSchema): JsonSchema => ({
  type: 'object',
  required: [key],
  properties: { [key]: value },
});

/** Whether an object may start with a key like that of a control line, and so be wrapped. */
function mayBeWrapped({ type, properties, additionalProperties }: JsonSchema): boolean {
  if (type !== 'object') return false;
  if (!properties || additionalProperties) return true;
  return Object.keys(properties).some((key) => key.startsWith('$'));
}

/** A line holds an item, or the error that ends the stream. `shapes` are those of an item. */
export function lineSchema(
  item: JsonSchema,
  shapes: readonly JsonSchema[],
  error: JsonSchema,
): JsonSchema {
  const wrapped = shapes.some(mayBeWrapped) ? [lineWith('$item', item)] : [];
  return { anyOf: [item, ...wrapped, lineWith('$error', error)] };
}
