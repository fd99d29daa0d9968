/** The names of an enum's members, under the keyword that OpenAPI generators read. */
import type { JsonSchema } from '../manifest.types.js';
import { listedValues } from '../schema-reading.js';

/** Adds the name of each listed value, unless every value is its own name. */
export function withMemberNames(schema: JsonSchema, members: object): JsonSchema {
  if (schema.anyOf)
    return { ...schema, anyOf: schema.anyOf.map((option) => withMemberNames(option, members)) };
  // A numeric TypeScript enum also maps each number back to its name. Of two names, the first counts.
  const named = Object.entries(members).filter(
    ([name, value]) =>
      typeof Reflect.get(members, value) !== 'number' || `${Reflect.get(members, value)}` !== name,
  );
  const byValue = new Map(named.toReversed().map(([name, value]) => [value, name]));
  const values = listedValues(schema) ?? [];
  const names = values.map((value) => byValue.get(value) ?? String(value));
  return names.some((name, index) => name !== String(values[index]))
    ? { ...schema, 'x-enum-varnames': names }
    : schema;
}
