/** A method's parameters as one JSON Schema. */
import { compact, unlessEmpty } from './compact.js';
import { withNull } from './declared-form.js';
import type { JsonSchema, MethodManifest, ParamManifest } from './manifest.types.js';
import { rewriteRefs } from './schema-reading.js';

export function paramsOf({ params, signatures = [] }: MethodManifest): ParamManifest[] {
  return [params, ...signatures.map((signature) => signature.params)].flat();
}

/** Moves a schema's `$defs` into `shared`, and rewrites its `$ref`s to start with `base`. */
export function hoist(
  schema: JsonSchema,
  prefix: string,
  shared: Record<string, JsonSchema>,
  base = '#/$defs/',
): JsonSchema {
  if (!schema.$defs) return schema;
  const { $defs = {}, ...rest } = rewriteRefs(schema, (ref) =>
    ref.replace('#/$defs/', () => base + prefix),
  );
  for (const [name, definition] of Object.entries($defs)) shared[prefix + name] = definition;
  return rest;
}

/** An object schema with a key for each parameter of any signature. Options go under `x-options`. */
export function paramsSchema(method: MethodManifest): JsonSchema {
  const $defs: Record<string, JsonSchema> = {};
  const properties = new Map<string, JsonSchema>();
  for (const [index, { name, required, description, schema, ...options }] of paramsOf(
    method,
  ).entries()) {
    const own = withNull(hoist(schema, `${index}.`, $defs));
    const earlier = properties.get(name);
    properties.set(name, {
      ...(earlier ? { anyOf: [earlier, own] } : own),
      ...compact({ description: earlier?.description ?? description }),
      'x-options': { ...options, ...earlier?.['x-options'] },
    });
  }
  const required = unlessEmpty(
    method.params.filter((param) => param.required).map(({ name }) => name),
  );
  const additionalProperties = method.otherParams && hoist(method.otherParams, 'other.', $defs);
  return compact({
    type: 'object',
    properties: Object.fromEntries(properties),
    required,
    additionalProperties,
    $defs,
  });
}
