/** Describes another library's schema through Standard JSON Schema, where it offers that. */
import { toJson } from '../codec/encode.js';
import type { Standard } from '../spec/foreign.js';
import type { Side } from '../spec/spec.types.js';
import { withRule } from './action-keywords.js';
import { schemaOfType } from './leaf-schemas.js';
import type { JsonSchema } from './manifest.types.js';
import { rewriteRefs } from './schema-reading.js';

interface ZodNode {
  readonly zodSchema: { readonly _zod: { readonly def: { readonly type: string } } };
  readonly jsonSchema: object;
}

/** Without these, a single date makes Zod refuse the whole schema, and ArkType forget the type. */
const LIBRARY_OPTIONS: ReadonlyMap<string, object> = new Map<string, object>([
  [
    'zod',
    {
      unrepresentable: 'any',
      override({ zodSchema, jsonSchema }: ZodNode): void {
        const { type } = zodSchema._zod.def;
        if (type === 'date' || type === 'bigint') Object.assign(jsonSchema, schemaOfType(type));
      },
    },
  ],
  [
    'arktype',
    {
      fallback: { date: () => schemaOfType('date'), default: ({ base }: { base: object }) => base },
    },
  ],
]);

function published({ jsonSchema, vendor }: Standard, side: Side): JsonSchema | undefined {
  try {
    const libraryOptions = LIBRARY_OPTIONS.get(vendor) ?? {};
    const { $schema, ...schema } = Object(
      toJson(jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions })),
    );
    return schema;
  } catch {
    return undefined;
  }
}

export function acceptsUndefined(standard: Standard): boolean {
  try {
    const verdict = standard.validate(undefined);
    if (verdict instanceof Promise) verdict.catch(() => {});
    return !(verdict instanceof Promise || verdict.issues);
  } catch {
    return false;
  }
}

/** Its definitions move to `definitions`, under names that no other schema there has. */
export function foreignSchema(
  standard: Standard,
  side: Side,
  definitions: Record<string, JsonSchema>,
): JsonSchema {
  const prefix = `shape${Object.keys(definitions).length + 1}`;
  let refersToItself = false;
  const { $defs = {}, ...schema } = rewriteRefs(published(standard, side) ?? {}, (ref) => {
    refersToItself ||= ref === '#';
    return ref === '#' ? `#/$defs/${prefix}` : ref.replace('#/$defs/', `#/$defs/${prefix}_`);
  });
  for (const [name, definition] of Object.entries($defs))
    definitions[`${prefix}_${name}`] = definition;
  if (refersToItself) definitions[prefix] = schema;
  // It may check more than it published.
  return withRule(schema, { rule: 'validate', text: '' });
}
