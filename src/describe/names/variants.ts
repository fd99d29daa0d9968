/** Recognises a discriminated union, whichever library declared it. */
import type { Json, JsonSchema } from '../../manifest/manifest.types.js';
import { branchesOf, listedValues, ownValue } from '../../manifest/schema-reading.js';
import { unwrap } from './unwrap.js';

export interface Variant {
  /** The key that tells the options apart. */
  readonly key: string;
  readonly options: readonly { readonly schema: JsonSchema; readonly tags: readonly Json[] }[];
}

/** The values of a required key, if it lists them all. */
function tagsOf(object: JsonSchema, key: string, root: JsonSchema): Json[] {
  if (object.type !== 'object' || !object.required?.includes(key)) return [];
  const tag = unwrap(ownValue(object.properties, key) ?? {}, root);
  const choices = branchesOf(tag)?.map((branch) => unwrap(branch, root)) ?? [tag];
  const lists = choices.map(listedValues);
  return lists.every((values) => values !== undefined) ? lists.flat() : [];
}

/** By default every tag must be a string, since OpenAPI can map no others. */
export function variantOf(
  union: JsonSchema,
  root: JsonSchema,
  isTag = (value: Json): boolean => typeof value === 'string',
): Variant | undefined {
  const branches = branchesOf(union) ?? [];
  if (branches.length < 2 || (union.anyOf && union.oneOf)) return undefined;
  const objects = branches.map((branch) => unwrap(branch, root));
  for (const key of objects[0]?.required ?? []) {
    const lists = objects.map((object) => tagsOf(object, key, root));
    const all = lists.flat();
    if (
      lists.every((tags) => tags.length > 0 && tags.every(isTag)) &&
      new Set(all).size === all.length
    )
      return {
        key,
        options: branches.map((schema, index) => ({ schema, tags: lists[index] ?? [] })),
      };
  }
  return undefined;
}
