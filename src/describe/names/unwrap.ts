import { unlessEmpty } from '../../manifest/compact.js';
import type { JsonSchema } from '../../manifest/manifest.types.js';
import { isBareRef, targetOf } from '../../manifest/schema-reading.js';

/** A longer chain of `$ref`s is treated as circular. */
const MAX_HOPS = 32;

/** Leaves out the definitions, and the rules that are in a manifest only for a diff. */
export function ownKeywords({ $defs, 'x-rules': rules, ...own }: JsonSchema): JsonSchema {
  const told = unlessEmpty(rules?.filter(({ text }) => text) ?? []);
  return told ? { ...own, 'x-rules': told } : own;
}

/** The schema that a bare `$ref` stands for, with the annotations beside the reference on top. */
export function unwrap(given: JsonSchema, root: JsonSchema): JsonSchema {
  let schema = ownKeywords(given);
  for (let hops = 0; hops < MAX_HOPS && isBareRef(schema); hops++) {
    const { $ref, ...own } = schema;
    schema = { ...ownKeywords(targetOf(schema, root) ?? {}), ...own };
  }
  return schema;
}
